"""The checks for a data structure of the user's own."""
