"""The tree at the level of nodes and pointers, on concrete or on opaque block addresses."""
