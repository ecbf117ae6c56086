"""exp(i·angle) for the driver: the nearest entry of a table, turned on by a short series.

Without wide vector units, NumPy's sine and cosine take longer than all the rest of a four-bar.
"""

import math

import numpy as np

from geomlink.geometry.vectors import Value, joined
from geomlink.kinematics.tape import building

_COUNT = 2**14
"""With so many entries, the terms that the series leaves out are below 1e-16."""
_STEP = math.tau / _COUNT
_QUARTER = np.exp(1j * _STEP * np.arange(_COUNT // 4))
_TABLE = np.concatenate([_QUARTER * 1j**n for n in range(4)])
_ROUNDER = 1.5 * 2.0**52
"""Adding this rounds a number to a whole one, which then stands in the low bits."""
_LOW_BITS = np.array(_COUNT - 1)


def _entries(rounded: Value) -> Value:
    return _TABLE.take(np.bitwise_and(rounded.view(np.int64), _LOW_BITS), None, None, "clip")


def rotor(angle: Value) -> Value:
    steps = angle * (1 / _STEP)
    rounded = steps + _ROUNDER
    rest = steps - (rounded - _ROUNDER)
    square = rest * rest
    series = building(joined, 1.0 - square * (_STEP**2 / 2), rest * (_STEP - square * (_STEP**3 / 6)))
    return building(_entries, rounded) * series
