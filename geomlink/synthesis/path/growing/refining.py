"""Improving the dimensions of chains, by Levenberg–Marquardt."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import DTypeLike

from geomlink.geometry.vectors import Complexes, Flags, Floats
from geomlink.numerics.least_squares import Damping, minimise
from geomlink.synthesis.path.growing.chains import Chains, unknowns_in
from geomlink.synthesis.path.growing.matching import Curve, Match, matched, ways_along
from geomlink.synthesis.path.growing.motion import Motion, motion_of, statics_of
from geomlink.synthesis.path.growing.penalties import (
    Limits,
    Spans,
    outside_box,
    worst_angles,
)

_BY_LENGTH = 0.7
"""The share of the samples that is spread along the path. The rest go by the crank."""
_IDLE = 0.25
"""The samples for the rest of an open curve's turn, over those for the curve."""
_SCHEDULE = Damping(first=3.0, fall=3.5, rise=5.0, least=1e-3, stalled=3e4)
"""In units of a chain's own squared miss, so that a closer fit takes finer steps."""
_EXACT = 1e-4
"""A miss below this does not make the bounds or the damping count still less."""


@dataclass(frozen=True)
class Problem:
    curve: Curve
    limits: Limits
    samples: int
    stiffness: float = 7.0
    """Passing a bound by 1/stiffness, in radians or of a length, doubles a score."""
    crowding: float = 1.0
    precision: DTypeLike = np.float32

    def angles(self, chains: Chains) -> Floats:
        """The crank's: along the curve, and then on round, where it must turn fully."""
        start, turn = chains.travel.T[..., None]
        angles = start + turn * chains.shares
        if self.curve.closed or not self.limits.turns_fully:
            return np.asarray(angles)
        rest = np.linspace(0, 1, int(_IDLE * self.samples) + 2)[1:-1]
        return np.hstack(
            [angles, start + turn + (np.sign(turn) * math.tau - turn) * rest]
        )

    def motion(self, chains: Chains) -> Motion:
        return motion_of(chains, self.angles(chains), self.precision)


class Linearised(NamedTuple):
    motion: Motion
    match: Match
    residuals: Floats
    slopes: Floats
    forces: Complexes
    """On each anchor, for each sample's residual."""
    excess: Floats
    """The sum of squares of what passes the bounds, times the stiffness's square."""


def linearised(
    problem: Problem, chains: Chains, spans: Spans, units: Floats
) -> Linearised:
    """``units`` has for each chain the miss by which its bounds are weighted."""
    motion = problem.motion(chains)
    count = chains.shares.shape[1]
    path = np.ascontiguousarray(motion.path[:, :count])
    match = matched(problem.curve, path, chains.lead)
    angles = worst_angles(motion.cosines, problem.limits.transmission)
    weights = problem.stiffness * units[:, None]

    # All that acts on one sample is one residual, along its sum. The gradient is exact.
    roots = np.sqrt(match.weights) + 1e-10
    sizes = abs(match.pulls) + 1e-20
    each = np.arange(len(chains))[:, None]
    at_worst = motion.axes[:, each, angles.samples]
    axes = np.concatenate([motion.axes[..., :count], at_worst], axis=-1)
    loads = np.zeros_like(axes)
    loads[-1, :, :count] = match.pulls.conj() * (roots / sizes)

    # cos = (near² + far² − base²) / (2 · near · far). The base joins the two ends.
    columns = np.arange(2 * chains.dyads)
    first = 2 + columns // 2 * 2
    near, far = chains.lengths[:, first], chains.lengths[:, first + 1]
    factors = weights * angles.factors / (near * far)
    bases = at_worst[first, :, columns] - at_worst[first + 1, :, columns]
    loads[first - 1, :, count + columns] = bases.conj() * factors.T
    loads[first, :, count + columns] = -bases.conj() * factors.T
    slopes, forces = statics_of(chains, axes, loads)
    _, by_length, by_travel = unknowns_in(slopes, chains.dyads)
    by_length[:, count + columns, first] += factors * (near - angles.cosines * far)
    by_length[:, count + columns, first + 1] += factors * (far - angles.cosines * near)
    by_travel[:, :count, 1] *= chains.shares
    by_travel[:, count:, 1] *= chains.shares[each, angles.samples % count]
    if problem.limits.turns_fully:
        by_travel[:, count:] = 0

    bounds = [spans.residuals(chains, problem.limits, problem.crowding)]
    if problem.limits.box:
        bounds.append(outside_box(chains, problem.limits.box))
    excess = np.hstack([angles.excess, *(each for each, _ in bounds)])
    more = [(weights[..., None] * each).astype(slopes.dtype) for _, each in bounds]
    slopes = np.hstack([slopes, *more])
    residuals = np.hstack([sizes / roots, (weights * excess).astype(slopes.dtype)])
    total = problem.stiffness**2 * (excess**2).sum(axis=1)
    return Linearised(motion, match, residuals, slopes, forces[..., :count], total)


def free_in(problem: Problem, chains: Chains) -> Flags:
    """A closed curve takes a whole turn, from wherever."""
    free = chains.free
    free[:, -2:] = not problem.curve.closed
    return free


class _Estimates:
    def __init__(
        self, problem: Problem, chains: Chains, spans: Spans, units: Floats, free: Flags
    ) -> None:
        self._given = problem, spans, units, free
        found = linearised(problem, chains, spans, units)
        squares = np.nan_to_num(found.match.squares, nan=np.inf, posinf=np.inf)
        excess = np.nan_to_num(found.excess, nan=np.inf)
        self.chains = replace(
            chains, lead=found.match.lead, scores=squares * (1 + excess)
        )
        self.costs = squares + units**2 * excess
        self.path = found.motion.path
        across = found.slopes.swapaxes(1, 2)
        self.normal = across @ found.slopes
        self.gradient = across @ found.residuals[..., None]

    def stepped(self, damping: Floats) -> Self:
        problem, spans, units, free = self._given
        normal = self.normal.astype(float) * (free[:, :, None] & free[:, None, :])
        diagonal = np.einsum("nii->ni", normal)
        # The second term covers the rounding of the products.
        diagonal += (damping * units**2)[:, None] + 1e-6 * diagonal
        gradient = self.gradient * free[..., None]
        is_lost = ~np.isfinite(normal.sum(axis=(1, 2)) + gradient.sum(axis=(1, 2)))
        normal[is_lost], gradient[is_lost] = np.eye(len(normal[0])), 0
        trial = self.chains.stepped(-np.linalg.solve(normal, gradient)[..., 0])
        trial.travel[:, 1].clip(-math.tau, math.tau, out=trial.travel[:, 1])
        return type(self)(problem, trial, spans, units, free)

    def adopt(self, other: Self, chosen: Flags) -> None:
        for name in ("spots", "lengths", "travel", "lead", "scores"):
            getattr(self.chains, name)[chosen] = getattr(other.chains, name)[chosen]
        for name in ("costs", "path", "normal", "gradient"):
            getattr(self, name)[chosen] = getattr(other, name)[chosen]


@np.errstate(all="ignore")
def refined(
    problem: Problem, chains: Chains, rounds: int, deadline: float = math.inf
) -> Chains:
    """After so many steps, with new scores, and sampled anew for the next."""
    if chains.shares.shape[1] != problem.samples:
        chains = resampled(chains, problem.motion(chains).path, problem.samples)
    free = free_in(problem, chains)
    estimates = _Estimates(problem, chains, Spans(chains), units_of(chains), free)
    minimise(estimates, rounds, _SCHEDULE, deadline=deadline)
    return resampled(estimates.chains, estimates.path, problem.samples)


def units_of(chains: Chains) -> Floats:
    return np.sqrt(chains.scores).clip(_EXACT, 0.3)


def resampled(chains: Chains, path: Complexes, count: int) -> Chains:
    """The tracer dwells at corners and rushes between, so even angles would not do."""
    _, ways = ways_along(path[:, : chains.shares.shape[1]])
    progress = _BY_LENGTH * np.nan_to_num(ways) + (1 - _BY_LENGTH) * chains.shares
    even = np.linspace(0, 1, count)
    shares = [
        np.interp(even, *each) for each in zip(progress, chains.shares, strict=True)
    ]
    return replace(chains, shares=np.array(shares))
