"""Whole powers of a gate."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from revqram.circuit import Builder


@contextmanager
def raised(c: Builder, power: int) -> Iterator[None]:
    """Run the block so many times; backwards, if the power is negative."""
    with (
        c.inverse() if power < 0 else nullcontext(),
        c.repeat(abs(power)) if abs(power) != 1 else nullcontext(),
    ):
        yield
