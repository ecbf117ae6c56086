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
