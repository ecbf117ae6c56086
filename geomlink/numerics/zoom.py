"""Minima and edges of functions that take whole arrays.

A call on thirty values costs what a call on one does, so these sample and zoom in.
SciPy's scalar searches would make many more calls, and cost more to import than a
drawing takes.
"""

from collections.abc import Callable

import numpy as np

from geomlink.geometry.vectors import Flags, Floats

Function = Callable[[Floats], Floats]

_PARTS = 32
_FRACTIONS = np.linspace(0, 1, _PARTS + 1)
_CROWD = np.outer([-1, 1], 0.25 ** np.arange(3, 20)).ravel()
_ROUNDS = 10
"""Each narrows an interval sixteen times or more, so this many reach rounding."""


def minima_between(
    function: Function, lows: Floats, highs: Floats
) -> tuple[Floats, Floats]:
    """Where the function is least in each interval, and its value. NaN counts high."""
    rows = np.arange(len(lows))
    for _ in range(_ROUNDS):
        samples = lows[:, None] + (highs - lows)[:, None] * _FRACTIONS
        values = function(samples.ravel()).reshape(samples.shape)
        best = np.argmin(np.where(np.isnan(values), np.inf, values), axis=1)
        lows = samples[rows, np.maximum(best - 1, 0)]
        highs = samples[rows, np.minimum(best + 1, _PARTS)]
    return samples[rows, best], values[rows, best]


def least(function: Function, samples: Floats) -> tuple[float, float]:
    """The lowest of the samples, refined between its neighbours."""
    values = function(samples)
    best = int(np.argmin(np.where(np.isnan(values), np.inf, values)))
    before = samples[[max(best - 1, 0)]]
    after = samples[[min(best + 1, len(samples) - 1)]]
    at, value = minima_between(function, before, after)
    return float(at[0]), float(value[0])


def edge_between(
    holds: Callable[[Floats], Flags], inside: float, outside: float
) -> float:
    """The last value from ``inside`` to ``outside`` at which a condition still holds.

    >>> round(edge_between(lambda x: x * x <= 2, 1.0, 2.0), 12)
    1.414213562373
    """
    for _ in range(_ROUNDS + 1):
        samples = inside + (outside - inside) * _FRACTIONS
        fails = ~holds(samples)
        fails[0] = False
        fails[-1] = True
        first = int(np.argmax(fails))
        inside = float(samples[first - 1])
        outside = float(samples[first])
    return inside


def zero_between(function: Function, inside: float, outside: float) -> float:
    """The same for a function that is not negative inside, in a third of the calls.

    Besides the even samples, others crowd about the secant's zero. On a smooth
    function one of them lies next to the true zero, so the interval closes as fast as
    by the secant method.

    >>> round(zero_between(lambda x: 2 - x * x, 1.0, 2.0), 12)
    1.414213562373
    """
    resolution = 2 * np.spacing(max(abs(inside), abs(outside)))
    guess = 0.5
    for _ in range(_ROUNDS + 1):
        shares = np.sort(np.append(_FRACTIONS, np.clip(guess + _CROWD, 0, 1)))
        samples = inside + (outside - inside) * shares
        values = function(samples)
        fails = ~(values >= 0) & (shares > 0)
        fails[-1] = True
        first = int(np.argmax(fails))
        inside, outside = samples[first - 1 : first + 1].tolist()
        if abs(outside - inside) <= resolution:
            break
        before, after = values[first - 1 : first + 1].tolist()
        guess = before / (before - after) if before > after else 0.5
    return inside
