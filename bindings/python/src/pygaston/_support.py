"""Supports as users write them: a count, a share or a percentage."""

import math
import numbers
from fractions import Fraction
from typing import TypeAlias

Support: TypeAlias = int | float | str
Amount: TypeAlias = int | Fraction


def amount(value: Support, name: str) -> Amount:
    """A number of graphs as an int, or a share of them as a Fraction.

    A share is exact to nine decimals of a percent, as in the library. In floating point 7% of 100 is above 7.
    """
    number, scale = math.nan, 1
    if isinstance(value, str) and value.rstrip().endswith("%"):
        try:
            number = float(value.rstrip()[:-1])
        except ValueError:
            number = math.nan
    elif isinstance(value, numbers.Integral):
        if not isinstance(value, bool) and 0 <= int(value) < 2**63:
            return int(value)
    elif isinstance(value, numbers.Real):
        number, scale = float(value), 100
    if not 0 <= number * scale <= 100:
        raise ValueError(f"{name} must be a count such as 34, a share such as 0.05, or '5%', not {value!r}")
    return Fraction(round(number * scale * 10**9), 10**11)


def share(value: Support, name: str) -> Fraction:
    found = amount(value, name)
    if isinstance(found, int):
        raise ValueError(f"{name} must be a share such as 0.05, or '5%', not {value!r}")
    return found


def percent(value: Fraction) -> float:
    return float(value * 100)


def minimum(value: Amount, graphs: int) -> int:
    return value if isinstance(value, int) else max(1, math.ceil(value * graphs))


def maximum(value: Amount, graphs: int) -> int:
    return value if isinstance(value, int) else math.floor(value * graphs)
