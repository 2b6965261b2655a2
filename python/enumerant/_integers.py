"""Taking integers from Python, Sage, SymPy or NumPy, and showing long ones."""

from __future__ import annotations

import math
import operator
from typing import SupportsIndex

from .errors import InputError, TooLargeError

# No limit that Python can be given on the length of decimal text is below 640 digits.
SHOWN_DIGITS = 600
MAX_INDEX = 10**15


def integer(name: str, value: SupportsIndex) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not of the type {type(value).__name__}") from None


def natural(name: str, value: SupportsIndex) -> int:
    number = integer(name, value)
    if number < 0:
        raise InputError(f"{name} must be a whole number, 0 or more")
    if number >= 2**64:
        raise TooLargeError(f"{name} is far too large")
    return number


def naturals(**values: SupportsIndex | None) -> dict[str, int | None]:
    return {name: None if value is None else natural(name, value) for name, value in values.items()}


def index(name: str, value: SupportsIndex) -> int:
    number = integer(name, value)
    if abs(number) > MAX_INDEX:
        raise InputError(f"{name} is past the limit of 10^15")
    return number


def shown(value: object) -> str:
    """Its `repr`, or for a long integer its length."""
    if not isinstance(value, int) or abs(value) < 10**SHOWN_DIGITS:
        return repr(value)
    digits = round(math.log10(abs(value)))
    return f"<{'minus ' if value < 0 else ''}{digits + (abs(value) >= 10**digits)} digits>"
