"""Programs and data in and out: OpenQASM, Qiskit and tables of integers."""
