"""Time and memory, as ratios taken within one run. `make bench` runs it."""
