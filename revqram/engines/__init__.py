"""Running a program on one of three engines, and what a run leaves behind."""
