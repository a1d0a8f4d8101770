"""Searching the integers."""

from collections.abc import Callable


def first(holds: Callable[[int], bool], least: int) -> int:
    """The least integer from `least` on at which `holds` is true; it must stay true after."""
    low, stride = least, 1
    while not holds(low + stride - 1):
        low, stride = low + stride, 2 * stride
    high = low + stride - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle + 1, high)
    return low
