"""exp(i·angle) for the driver: the nearest entry of a table, turned on by a short series.

Without wide vector units, NumPy's sine and cosine take longer than all the rest of a four-bar.
"""

import math

import numpy as np

from geomlink.geometry.vectors import Complexes, Floats

_COUNT = 2**14
"""With so many entries, the terms that the series leaves out are below 1e-16."""
_STEP = math.tau / _COUNT
_QUARTER = np.exp(1j * _STEP * np.arange(_COUNT // 4))
_TABLE = np.concatenate([_QUARTER * 1j**n for n in range(4)])
# Constants are arrays, which NumPy takes faster than Python's numbers.
_ROUNDER = np.array(1.5 * 2.0**52)
"""Adding this rounds a number to a whole one, which then stands in the low bits."""
_LOW_BITS = np.array(_COUNT - 1)
_PER_RADIAN, _ONE, _FIRST, _SECOND, _THIRD = map(np.array, (1 / _STEP, 1.0, _STEP, _STEP**2 / 2, _STEP**3 / 6))


def rotor(angles: Floats) -> Complexes:
    rest = angles * _PER_RADIAN
    rounded = rest + _ROUNDER
    rest -= rounded - _ROUNDER
    square, series = rest * rest, np.empty(angles.shape, complex)
    np.subtract(_ONE, square * _SECOND, series.real)
    square *= _THIRD
    np.multiply(rest, _FIRST - square, series.imag)
    series *= _TABLE[rounded.view(np.int64) & _LOW_BITS]
    return series
