"""Keeping a user's words as words, and numbers short, wherever they are shown."""

import math
import re


def printable(text: str) -> str:
    """One line, without the control characters that XML forbids and terminals obey."""
    return re.sub("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+", " ", text)


def figures(value: float, digits: int = 5, *, scale: float = 0.0) -> str:
    """A number to so many figures, without an exponent where it can. Rounding next to ``scale`` is 0.

    >>> figures(123456.7), figures(0.000123456), figures(-1e-15, scale=1)
    ('123457', '0.00012346', '0')
    """
    if abs(value) <= 1e-9 * scale or value == 0:
        return "0"
    return f"{value:.0f}" if 10**digits <= abs(value) < 1e9 and math.isfinite(value) else f"{value:.{digits}g}"


def coordinates(point: complex, scale: float) -> str:
    return f"({figures(point.real, scale=scale)}, {figures(point.imag, scale=scale)})"


def round_up(value: float, steps: tuple[float, ...] = (1, 2, 5, 10)) -> float:
    """The next of 1, 2, 5, 10, … at or above a value.

    >>> round_up(0.03), round_up(200)
    (0.05, 200.0)
    """
    power = 10.0 ** math.floor(math.log10(value))
    return next(float(f"{step * power:.6g}") for step in steps if step * power >= value * (1 - 1e-9))
