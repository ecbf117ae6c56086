"""Carrying a group across a change point.

There the Jacobian is singular, and close by the formulas lose a digit for each digit of nearness
and each order of derivative. The motion itself is analytic, so a short window is covered by the
polynomial that has the exact derivatives at both of its ends.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import factorial, perm

import numpy as np

from geomlink.geometry.vectors import Floats, Value
from geomlink.kinematics.forms import State

_ORDER = 8


@dataclass(frozen=True)
class Bridge:
    centre: float
    reach: float
    period: float | None
    polynomials: dict[int, Value]
    """For each variable, its coefficients in (input − centre) / reach."""

    def apply(self, state: State, rate: float) -> None:
        offsets = state.inputs - self.centre
        if self.period:
            offsets = offsets - self.period * np.rint(offsets / self.period)
        inside = np.flatnonzero(np.abs(offsets) < self.reach)
        if not inside.size:
            return
        powers = np.vander(offsets[inside] / self.reach, 2 * _ORDER + 2, increasing=True)
        for variable, coefficients in self.polynomials.items():
            for values in state.variables[variable]:
                values[inside] = powers[:, : len(coefficients)] @ coefficients
                coefficients = coefficients[1:] * np.arange(1, len(coefficients)) * (rate / self.reach)


def bridge(
    run: Callable[[Floats, int], State], variables: tuple[int, ...], centre: float, room: float, period: float | None
) -> Bridge:
    """The best bridge no wider than ``room``: a wide one loses by truncation, a narrow one by rounding."""
    reaches = room * 0.7 ** np.arange(32)
    state = run(np.concatenate([centre - reaches, centre + reaches]), _ORDER)
    errors = 1e-16 * (room / reaches) ** 3
    inner = np.tril(reaches[:, None] / reaches, -1)
    fits = {}
    for variable in variables:
        series = np.array(state.variables[variable]).reshape(_ORDER + 1, 2, -1)
        taylor = series * np.array([reaches**k / factorial(k) for k in range(_ORDER + 1)])[:, None]
        fine, coarse = (_hermite(n) @ taylor[: n + 1].reshape(2 * n + 2, -1) for n in (_ORDER, _ORDER - 1))
        scale = np.abs(taylor[:2]).max(axis=(0, 1)) + 1e-300
        errors = errors + np.abs(fine[:3] - coarse[:3]).sum(axis=0) / scale * (room / reaches) ** 2
        # Both ends of a wide window can look smooth while a sharp turn lies between them.
        for side, sign in enumerate((-1, 1)):
            misses = np.abs(
                np.polynomial.polynomial.polyval(sign * inner, fine, tensor=False) - series[0, side, :, None]
            )
            allowed = 3e-7 * scale * room / reaches[:, None]
            errors[((misses > allowed) & (inner > 0)).any(axis=0)] = np.inf
        fits[variable] = fine
    best = int(np.argmin(np.nan_to_num(errors, nan=np.inf)))
    return Bridge(centre, float(reaches[best]), period, {variable: fit[:, best] for variable, fit in fits.items()})


@cache
def _hermite(order: int) -> Floats:
    """The map from Taylor coefficients at −1 and +1, interleaved, to the polynomial's coefficients."""
    rows = [
        [perm(power, k) / factorial(k) * end ** (power - k) for power in range(2 * order + 2)]
        for k in range(order + 1)
        for end in (-1.0, 1.0)
    ]
    return np.asarray(np.linalg.inv(rows), float)
