"""Kets, tables and progress bars: what a terminal or a notebook shows."""
