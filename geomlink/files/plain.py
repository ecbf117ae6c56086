"""Keeping a user's words as words, and numbers short, wherever they are shown."""

import math
import re
from collections.abc import Mapping

from geomlink.geometry.tolerance import TOLERANCE

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")
_BILLION = 1e9


def printable(text: str) -> str:
    """One line, without the control characters that XML forbids and terminals obey."""
    return _UNPRINTABLE.sub(" ", text)


def without_nan(value: object) -> object:
    """JSON has no NaN and no infinity, so they become null."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: without_nan(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [without_nan(item) for item in value]
    return value


def figures(value: float, digits: int = 5, *, scale: float = 0.0) -> str:
    """A number to so many figures, without an exponent below a billion.

    What is only rounding next to ``scale`` is 0.

    >>> figures(123456.7), figures(0.000123456), figures(-1e-15, scale=1)
    ('123457', '0.00012346', '0')
    """
    if value == 0 or abs(value) <= TOLERANCE * scale:
        return "0"
    if 10**digits <= abs(value) < _BILLION:
        return f"{value:.0f}"
    return f"{value:.{digits}g}"


def as_typed(value: float) -> float:
    """Fifteen digits undo the rounding of a sum, or of a way through radians.

    >>> as_typed(0.1 + 0.2)
    0.3
    """
    return float(f"{value:.15g}")


def coordinates(point: complex, scale: float) -> str:
    x = figures(point.real, scale=scale)
    y = figures(point.imag, scale=scale)
    return f"({x}, {y})"


def round_up(value: float, steps: tuple[float, ...] = (1, 2, 5, 10)) -> float:
    """The next of 1, 2, 5, 10, … at or above a value.

    >>> round_up(0.03), round_up(200)
    (0.05, 200.0)
    """
    power = 10.0 ** math.floor(math.log10(value))
    least = value * (1 - TOLERANCE)
    step = next(step for step in steps if step * power >= least)
    # Through text, so that 3 × 0.1 is 0.3.
    return float(f"{step * power:.6g}")
