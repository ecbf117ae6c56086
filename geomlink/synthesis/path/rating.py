"""The kernel's verdict on a design."""

import math
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import numpy as np

from geomlink.analysis.summary import lengths_of
from geomlink.errors import InputError, listing, without_notes
from geomlink.geometry.tolerance import CLOSURE, ROUNDING, STRAIGHT
from geomlink.geometry.vectors import Complexes, Floats, as_xy
from geomlink.kinematics.branch import branch_of
from geomlink.model.mechanism import Mechanism, linkage_of
from geomlink.numerics.zoom import minima_between
from geomlink.synthesis.candidate import (
    places_of,
    transmission_over,
    turning_forward,
    with_stops,
)
from geomlink.synthesis.path.chamfer import chamfer_of
from geomlink.synthesis.path.family import SPAN, Family, Measured
from geomlink.synthesis.path.goal import BOX, RATIO, TRANSMISSION, Bounds, Goal
from geomlink.synthesis.solution import Solution, fixed_pivots, rms

POOR = 0.025
"""An RMS error over this share of the points' extent makes a poor fit."""
_OUT_OF_ORDER = 2
"""A path that misses this many times more when it takes the points in turn than when
it takes each where it is nearest, passes them in another order."""
_UNSEEN = STRAIGHT
"""In sizes. Where a stroke doubles back, either pass is as near as this."""


class BrokenConstraintError(Exception):
    """Its text names what a design breaks."""


def rated(family: Family, design: Measured) -> Solution:
    """One design as the kernel finds it. Raises BrokenConstraintError."""
    goal = family.goal
    try:
        mechanism = family.mechanism(family.sketches(design)[0])
    except InputError:
        raise BrokenConstraintError("assembling the linkage") from None
    travel = design.rows[0, SPAN] * design.shares[0]
    if not mechanism.driver.rotary:
        travel *= goal.size
    expected = goal.from_search(design.points[0])
    turns_fully = family.turns_fully
    inputs = mechanism.sketch_input + travel
    check_motion(mechanism, inputs, expected, turns_fully=turns_fully)

    timing = goal.timing
    if timing is None:
        timing = np.interp(np.arange(len(goal.points)), goal.fitted, travel)
    inputs = mechanism.sketch_input + timing
    return solution_of(goal, family.bounds, mechanism, inputs, expected, turns_fully)


def check_motion(
    mechanism: Mechanism, inputs: Floats, expected: Complexes, *, turns_fully: bool
) -> None:
    """The search sees a motion only at some inputs, and may jump between them."""
    try:
        branch = branch_of(mechanism)
    except InputError:
        raise BrokenConstraintError("assembling the linkage") from None
    if turns_fully and branch.period != math.tau:
        raise BrokenConstraintError("the crank's full turn")
    strays = abs(_traced(mechanism, inputs) - expected)
    if not (strays.max() < CLOSURE * mechanism.size and branch.reaches(inputs[-1])):
        raise BrokenConstraintError("staying on one assembly")


def solution_of(
    goal: Goal,
    bounds: Bounds,
    mechanism: Mechanism,
    inputs: Floats,
    expected: Complexes,
    turns_fully: bool,
) -> Solution:
    """``expected`` is where the search has met each fitted point, in their order."""
    transmission = transmission_over(mechanism, inputs, working=not turns_fully)
    _check_bounds(goal, bounds, mechanism, transmission)
    misses = np.abs(nearest_places(goal, mechanism, inputs) - goal.points)
    error = rms(misses)
    error_in_turn = rms(np.abs(expected - goal.points[goal.fitted]))
    out_of_order = error_in_turn > _OUT_OF_ORDER * error + _UNSEEN * goal.size
    return Solution(
        mechanism=turning_forward(mechanism, inputs),
        error=error,
        largest_error=float(misses.max()),
        chamfer=chamfer_of(goal, mechanism, inputs),
        defects=("order",) if out_of_order else (),
        inputs=inputs,
        transmission=transmission,
        poor=error > POOR * goal.size,
    )


def stopped(solution: Solution) -> Solution:
    """With stops at the first and the last point, and rated between them."""
    cognates = tuple(map(stopped, solution.cognates))
    # With these defects, the driver cannot go from the one to the other.
    if {"circuit", "branch"}.intersection(solution.defects):
        return replace(solution, cognates=cognates)
    mechanism = with_stops(solution.mechanism, solution.inputs)
    return replace(
        solution,
        mechanism=mechanism,
        transmission=transmission_over(mechanism, solution.inputs, working=True),
        cognates=cognates,
    )


def check_stacking(solution: Solution) -> None:
    from geomlink.parts.kit import cut_parts

    with suppress(InputError), without_notes():
        if cut_parts(solution.mechanism).levels is not None:
            return
    raise BrokenConstraintError("stacking the parts (`stackable`)")


def why_none(causes: Counter[str], hurried: bool) -> str:
    """Names each constraint that was broken a quarter as often as the commonest."""
    most = max(causes.values(), default=0)
    binding = [name for name, count in causes.most_common() if 4 * count >= most]
    binding = binding or ["the travel that the linkage has"]
    if hurried:
        binding.insert(0, "the time (`seconds`)")
    return f"no linkage keeps the constraints. What binds: {listing(binding)}"


def _check_bounds(
    goal: Goal, bounds: Bounds, mechanism: Mechanism, transmission: float | None
) -> None:
    if transmission is not None and transmission < (bounds.transmission or 0):
        raise BrokenConstraintError(TRANSMISSION)
    if bounds.ratio and mechanism.driver.link:
        crank = mechanism.length(*mechanism.links[mechanism.driver.link][:2])
        if max(lengths_of(mechanism).values()) > bounds.ratio * crank:
            raise BrokenConstraintError(RATIO)
    if bounds.box:
        sketch = linkage_of(mechanism).sketch
        pivots = as_xy([sketch[name] for name in fixed_pivots(mechanism)])
        low, high = as_xy(bounds.box)
        slack = ROUNDING * goal.size
        if (pivots < low - slack).any() or (pivots > high + slack).any():
            raise BrokenConstraintError(BOX)


def _traced(mechanism: Mechanism, inputs: Floats) -> Complexes:
    return places_of(mechanism, linkage_of(mechanism).traced[0], inputs)


def nearest_places(goal: Goal, mechanism: Mechanism, inputs: Floats) -> Complexes:
    """Where each point's miss ends.

    That is at its input if it is timed, and else at the nearest place on the path.
    """
    places = _traced(mechanism, inputs)
    if goal.timing is not None:
        return places
    grid = branch_of(mechanism).spread(1000)
    if not goal.closed:
        # What lies beyond the stops is not drawn, and meets no point.
        grid = np.linspace(inputs.min(), inputs.max(), 1000)
    step = grid[1] - grid[0]
    path = _traced(mechanism, grid)
    coarse = grid[[np.nanargmin(abs(path - point)) for point in goal.points]]

    def miss(at: Floats) -> Floats:
        """``at`` has equally many inputs for each point, one point after the other."""
        tried = _traced(mechanism, at).reshape(len(inputs), -1)
        return np.abs(tried - goal.points[:, None]).ravel()

    around = np.array([coarse - step, coarse + step])
    fine, _ = minima_between(
        miss, *(around if goal.closed else around.clip(*grid[[0, -1]]))
    )
    found = _traced(mechanism, fine)
    # Where the path passes a point twice, the grid may have picked the worse pass.
    nearer = abs(found - goal.points) < abs(places - goal.points)
    return np.where(nearer, found, places)
