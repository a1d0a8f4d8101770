"""OpenQASM 2 and 3 in, OpenQASM 2 out."""
