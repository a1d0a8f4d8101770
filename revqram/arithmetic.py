"""Reversible arithmetic for your own routines. Each function takes the `Builder` first.

Registers are unsigned, and sums wrap around. To undo a step, run it in `c.inverse()`.
"""

from revqram.circuit.arithmetic import add, exchange, increment, less_than, xor, xor_constant

__all__ = ["add", "exchange", "increment", "less_than", "xor", "xor_constant"]
