"""Ways to keep a sparse memory."""
