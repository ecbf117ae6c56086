"""From a chain to a solution: a fine fit, its mechanism, and the kernel's verdict."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, count

import numpy as np

from geomlink.errors import InputError
from geomlink.geometry.vectors import Floats
from geomlink.model.elements import GROUND as FRAME, Driver
from geomlink.model.mechanism import Mechanism
from geomlink.synthesis.candidate import sketched
from geomlink.synthesis.path.goal import Bounds
from geomlink.synthesis.path.growing.chains import CRANK, GROUND, Chains
from geomlink.synthesis.path.growing.matching import places_in_order, ways_along
from geomlink.synthesis.path.growing.motion import motion_of
from geomlink.synthesis.path.growing.penalties import into
from geomlink.synthesis.path.growing.refining import Problem, refined
from geomlink.synthesis.path.growing.target import Target
from geomlink.synthesis.path.rating import (
    POOR,
    BrokenConstraintError,
    check_motion,
    check_stacking,
    solution_of,
    stopped,
)
from geomlink.synthesis.solution import Solution

_FINE = 385
_MARGIN = 0.004
_PASSES = (60.0, 20), (400.0, 10), (3000.0, 8)
"""The bounds' stiffness and the rounds of each. The later ones are only for need."""


@dataclass(frozen=True)
class Finisher:
    target: Target
    bounds: Bounds
    turns_fully: bool
    stackable: bool
    deadline: float

    def __call__(self, candidates: list[Chains]) -> Solution | list[str]:
        """The first that the kernel passes, or else what each one breaks."""
        causes = []
        for candidate in candidates:
            try:
                return self._finished(candidate)
            except BrokenConstraintError as error:
                causes.append(str(error))
            if time.time() > self.deadline:
                break
        return causes

    def _finished(self, chains: Chains) -> Solution:
        limits = self.target.limits(self.bounds, self.turns_fully, _MARGIN)
        fine = Problem(self.target.curve(_FINE), limits, _FINE, precision=np.float64)
        for stiffness, rounds in _PASSES:
            chains = refined(replace(fine, stiffness=stiffness), chains, rounds)
            try:
                solution = self._solution(fine, chains)
                break
            except BrokenConstraintError:
                if stiffness == _PASSES[-1][0]:
                    raise
        if self.stackable:
            check_stacking(solution)
        return solution

    def _solution(self, problem: Problem, chains: Chains) -> Solution:
        target, goal = self.target, self.target.goal
        if not np.isfinite(chains.scores[0]):
            raise BrokenConstraintError("assembling the linkage")
        if problem.limits.box:
            # A box without height has no inside for a penalty to leave a pivot in.
            low, high = target.scaled(np.array(self.bounds.box)).tolist()
            inside = into((low, high), chains.spots)
            spots = np.where(chains.hosts == GROUND, inside, chains.spots)
            chains = replace(chains, spots=spots)
        start, turn = chains.travel[0]
        angles = start + turn * self._shares(problem, chains)
        try:
            mechanism = mechanism_of(chains, angles[0], target)
        except InputError:
            raise BrokenConstraintError("assembling the linkage") from None
        inputs = mechanism.sketch_input + (angles - angles[0])
        expected = target.unscaled(motion_of(chains, angles[None], float).path[0])
        turns_fully = problem.limits.turns_fully
        check_motion(mechanism, inputs, expected, turns_fully=turns_fully)
        solution = solution_of(
            goal, self.bounds, mechanism, inputs, expected[goal.fitted], turns_fully
        )
        if solution.poor or (solution.chamfer or 0) > 2 * POOR * goal.size:
            # A path that does not come near the curve follows it in no order at all.
            solution = replace(solution, poor=True, defects=())
        return solution if goal.closed else stopped(solution)

    def _shares(self, problem: Problem, chains: Chains) -> Floats:
        """Of the turn, at which the path meets each of the goal's points, in order."""
        (shares,), (lead,) = chains.shares, chains.lead
        path = problem.motion(chains).path[0, : len(shares)]
        points = self.target.scaled(self.target.goal.points)
        if not problem.curve.closed:
            places = places_in_order(points, path)
            return np.asarray(np.interp(places, np.arange(len(path)), shares))
        # The lap begins where the first point is met: on the pass that the fit meant.
        ways = (ways_along(path)[1] + lead + 0.5) % 1 - 0.5
        astray = problem.curve.order * problem.curve.length * ways
        first = int(np.hypot(abs(path - points[0]), astray)[:-1].argmin()) - 1
        laps, lap = np.divmod(first + np.arange(len(path) + 2), len(path) - 1)
        places = places_in_order(points, path[lap])
        found = np.interp(places, np.arange(len(lap)), shares[lap] + laps)
        return np.asarray(np.minimum(found, found[0] + 1))


def mechanism_of(chains: Chains, angle: float, target: Target) -> Mechanism:
    """The first chain, sketched with its crank at an angle."""
    origins, axes, *_ = motion_of(chains, np.array([[angle]]), float)
    origins, axes = origins[:, 0, 0], axes[:, 0, 0]
    pivots, joints = _names("OQRSTUV"), _names("ABCDEFGHKLMNXYZ")
    places: dict[str, complex] = {}
    members: list[list[str]] = [[] for _ in axes]

    def anchor(number: int) -> str:
        host, spot = chains.hosts[0, number], chains.spots[0, number]
        if not chains.own[0, number]:
            return members[int(host)][int(spot.real)]
        is_traced = number == len(axes) - 1
        name = "P" if is_traced else next(pivots if host == GROUND else joints)
        places[name] = origins[host] + spot * axes[host]
        members[host].append(name)
        return name

    for bodies in chain([[CRANK]], np.arange(2, len(axes)).reshape(-1, 2).tolist()):
        ends = [anchor(body - 1) for body in bodies]
        knee = next(joints)
        places[knee] = origins[bodies[0]] + axes[bodies[0]]
        for body, end in zip(bodies, ends, strict=True):
            members[body] = [end, knee]
    anchor(len(axes) - 1)
    links = [FRAME, "crank", *(f"link{number + 1}" for number in range(2, len(axes)))]
    at = target.unscaled(np.array(list(places.values())))
    return Mechanism(
        name=f"Path generator with {len(places)} joints",
        units=target.goal.units,
        points=sketched(dict(zip(places, at.tolist(), strict=True))),
        links=dict(zip(links, members, strict=True)),
        driver=Driver(link="crank"),
        trace=["P"],
    )


def _names(letters: str) -> Iterator[str]:
    return chain(letters, (f"{letters[0]}{number}" for number in count(1)))
