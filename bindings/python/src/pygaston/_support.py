"""Supports as users write them: a count, a share or a percentage."""

import math
import numbers
from fractions import Fraction
from typing import Any, TypeAlias

from ._sources import is_instance

Support: TypeAlias = int | float | str
Amount: TypeAlias = int | Fraction

#: Nine decimals of a percent, to which the library takes a share.
PRECISION = Fraction(1, 10**11)


def amount(value: Support, name: str) -> Amount:
    """A number of graphs as an int, or a share of them as a Fraction."""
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
    if is_instance(value, "numpy", "float32") or is_instance(value, "numpy", "float16"):
        return _meant_by(value)
    return Fraction(repr(number)) * scale / 100


def _meant_by(narrow: Any) -> Fraction:
    """The plainest share that rounds to a float with fewer digits than the library reads."""
    near = (Fraction(float(narrow)).limit_denominator(most) for most in (10, 100, 1000))
    same = [each for each in near if type(narrow)(float(each)) == narrow]
    return min([Fraction(str(narrow)), *same], key=lambda each: each.denominator)


def share(value: Support, name: str) -> Fraction:
    found = amount(value, name)
    if isinstance(found, int):
        raise ValueError(f"{name} must be a share such as 0.05, or '5%', not {value!r}")
    return found


def percent(value: Fraction) -> float:
    return float(value * 100)


def part(value: Fraction, graphs: int) -> Fraction:
    """A share of `graphs`, computed as in the library, for which 7% of 100 is 7 and two thirds of 3 are 2."""
    number = percent(value)
    billionths, count = round(number * 1e9), number * graphs / 100
    if billionths / 1e9 != number and abs(count - round(count)) <= count * 1e-14:
        return Fraction(round(count))
    return billionths * graphs * PRECISION


def minimum(value: Amount, graphs: int) -> int:
    return value if isinstance(value, int) else max(1, math.ceil(part(value, graphs)))


def maximum(value: Amount, graphs: int) -> int:
    return value if isinstance(value, int) else math.floor(part(value, graphs))
