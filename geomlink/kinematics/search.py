"""Finding the ways in which a mechanism can be put together at one input."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from geomlink.geometry.tolerance import CLOSURE, SINGULAR, TOLERANCE
from geomlink.geometry.vectors import Flags, Floats, Value, wrap
from geomlink.kinematics.chain import Chain, Stage
from geomlink.kinematics.dyads import ClosedForm
from geomlink.kinematics.forms import State
from geomlink.kinematics.newton import Givens, NewtonGroup


class UnclosedError(Exception):
    """These links cannot be joined. The gap is NaN where their position is merely indeterminate."""

    def __init__(self, links: Value, gap: float) -> None:
        self.links, self.gap = tuple(links), gap


@dataclass
class Poses:
    """Assemblies, as the entries of a state, nearest to the target first."""

    state: State
    costs: Floats
    """Sums of squared distances from the target."""
    regular: Flags
    """False at a dead centre or a change point."""
    choices: list[Value]
    """For each group, its side or its coordinates."""
    complete: bool = True

    def take(self, chosen: Value) -> "Poses":
        choices = [choice[chosen] for choice in self.choices]
        return Poses(self.state.take(chosen), self.costs[chosen], self.regular[chosen], choices, self.complete)

    def positions(self, index: int) -> dict[str, complex]:
        return {name: complex(series[0][index]) for name, series in self.state.points.items()}


def nearest(chain: Chain, at: float, target: Mapping[str, complex]) -> Poses:
    """The assembly nearest to the target, and a few runners-up."""
    try:
        first = search(chain, at, target, keep=1, starts=0)
        if first.costs[0] <= (CLOSURE * chain.graph.size) ** 2:
            return first
    except UnclosedError:
        pass
    return search(chain, at, target, keep=16, starts=64)


def search(chain: Chain, at: float, target: Mapping[str, complex], *, keep: int, starts: int) -> Poses:
    """Branch at each group and keep the ``keep`` nearest. A large group is tried from random ``starts``."""
    guess = chain.graph.read(chain.vectors, target)
    with np.errstate(all="ignore"):
        poses = Poses(chain.begin(np.array([at])), np.zeros(1), np.ones(1, bool), [])
        poses = _prune(chain, chain.stages[0], poses, target, keep)
        for group, stage in zip(chain.groups, chain.stages[1:], strict=True):
            if isinstance(group, ClosedForm):
                poses = _branch_dyad(group, poses)
            else:
                poses = _branch_group(group, poses, group.coordinates([guess[v] for v in group.unknowns]), starts)
            stage.place(poses.state)
            poses = _prune(chain, stage, poses, target, keep)
    return poses


def _prune(chain: Chain, stage: Stage, poses: Poses, target: Mapping[str, complex], keep: int) -> Poses:
    for number, misfit in stage.checks:
        gaps = abs(misfit.at(poses.state)) + np.zeros(len(poses.costs))
        fits = ~(gaps > CLOSURE * chain.graph.size)
        if not fits.any():
            raise UnclosedError(chain.loop_through(number), float(gaps.min()))
        poses = poses.take(fits)
    for item in stage.placements:
        poses.costs = poses.costs + abs(poses.state.points[item.point][0] - target[item.point]) ** 2
    if len(poses.costs) > 1:
        poses.complete &= len(poses.costs) <= keep
        # Rounded, so that mirror images at one distance come in the same order on every machine.
        poses = poses.take(np.argsort(np.round(poses.costs / chain.graph.size**2, 12), kind="stable")[:keep])
    return poses


def _branch_dyad(group: ClosedForm, poses: Poses) -> Poses:
    tolerance = group.graph.tolerance
    gaps = group.gap(poses.state) + np.zeros(len(poses.costs))
    closing = np.flatnonzero(~(gaps < -tolerance))
    if not closing.size:
        raise UnclosedError(group.links, float(-gaps.max()))
    distinct = np.flatnonzero(gaps > tolerance) if len(group.sides) > 1 else closing[:0]
    parents = np.concatenate([closing, distinct])
    poses = poses.take(parents)
    poses.choices.append(np.repeat([1.0, -1.0], [len(closing), len(distinct)]))
    poses.regular &= gaps[parents] > 2 * tolerance
    group.solve(poses.state, poses.choices[-1])
    return poses


def _branch_group(group: NewtonGroup, poses: Poses, guess: Floats, starts: int) -> Poses:
    givens = group.givens(poses.state)
    found = [_roots(group, givens.take([n]), guess, starts) for n in range(len(poses.costs))]
    parents = np.repeat(np.arange(len(found)), [len(roots) for roots in found])
    if not parents.size:
        raise UnclosedError(group.links, _least_gap(group, givens.take([0]), guess) if starts else np.nan)
    poses = poses.take(parents)
    poses.choices.append(np.concatenate(found))
    poses.regular &= group.singular_values(givens.take(parents), poses.choices[-1])[:, -1] > 10 * SINGULAR
    group.store(poses.state, poses.choices[-1])
    return poses


def _roots(group: NewtonGroup, givens: Givens, guess: Floats, starts: int) -> Floats:
    """Distinct real roots. A thorough search goes on until the rarest was reached eight times."""
    rng = np.random.default_rng(0) if starts else None
    roots: list[Floats] = []
    hits: list[int] = []
    for _ in range(12):
        guesses = guess[None]
        if rng:
            guesses = np.vstack([guesses, guess + rng.uniform(-np.pi, np.pi, (starts, len(guess)))])
        spread = givens.take(np.zeros(len(guesses), int))
        ends, _ = group.polish(spread, guesses)
        fits = np.abs(group.equations(spread, ends)[0]).max(axis=1) < (
            CLOSURE if 2 * len(group.loops) > len(guess) else 1e-12
        )
        # At a dead centre, rounding can leave a sketch that closes without any root for Newton's method to find.
        strayed = not fits[0] or np.abs(ends[0] - guess).max() > 1e-3
        if strayed and np.abs(group.equations(givens, guess[None])[0]).max() < TOLERANCE:
            ends[0], fits[0] = guess, True
        ends = ends[fits]
        n = 0
        while len(ends):
            if n == len(roots):
                roots.append(ends[0])
                hits.append(0)
            apart = ends - roots[n]
            same = np.abs(np.where(group.angular, wrap(apart), apart)).max(axis=1) < SINGULAR
            hits[n] += int(same.sum())
            ends, n = ends[~same], n + 1
        if starts < 100 or min(hits, default=8) >= 8 or len(roots) > starts / 2:
            break
    return np.array(roots).reshape(-1, len(guess))


def _least_gap(group: NewtonGroup, givens: Givens, guess: Floats) -> float:
    from scipy.optimize import least_squares

    if not np.isfinite(givens.sums).all():
        return np.nan

    def misfit(at: Value) -> Value:
        return group.equations(givens, at[None])[0][0]

    best = least_squares(misfit, guess)
    return float(np.linalg.norm(best.fun)) * group.graph.size
