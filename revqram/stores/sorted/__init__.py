"""A sorted array in work qubits, which needs no random-access gate."""
