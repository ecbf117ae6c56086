"""Path synthesis: the search, and the ranking of what it finds."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from geomlink.arguments import checked
from geomlink.errors import InputError, NoSolutionError, note
from geomlink.files.plain import figures
from geomlink.geometry.vectors import Floats
from geomlink.model import values
from geomlink.model.mechanism import Mechanism
from geomlink.numerics.least_squares import cost_of
from geomlink.numerics.thinning import distinct
from geomlink.synthesis.path.cognates import with_cognates
from geomlink.synthesis.path.family import Family, Measured
from geomlink.synthesis.path.fitting import EXACT, fit
from geomlink.synthesis.path.four_bars import FourBars
from geomlink.synthesis.path.goal import (
    USUAL_RATIO,
    USUAL_TRANSMISSION,
    Goal,
    read_bounds,
    read_goal,
)
from geomlink.synthesis.path.growing.search import FEWEST_JOINTS, Growth, grown
from geomlink.synthesis.path.like.likeness import Likeness
from geomlink.synthesis.path.like.pattern import as_pattern
from geomlink.synthesis.path.rating import (
    BrokenConstraintError,
    check_stacking,
    rated,
    stopped,
    why_none,
)
from geomlink.synthesis.path.workings import PathWorkings
from geomlink.synthesis.solution import MOST_SOLUTIONS, Solution, Synthesis, ranked
from geomlink.synthesis.targets import Rows, two_points
from geomlink.workers import in_order

_USUAL_SECONDS = 60.0
_LAST_RESORT = 4.0
"""Seconds."""
_TASKS = 24
"""For an effort of 1."""
_ENOUGH_EXACT = 2 * MOST_SOLUTIONS
"""The search ends once so many tasks have met the points."""
_NEGLIGIBLE = 10 * EXACT
"""Misses below this, in sizes, do not rank designs."""
_BROKEN = 2e-3
"""An excess that is well beyond the margins, so that the kernel will hardly pass it."""
_ALIKE = 0.15
"""Designs whose points are all this near, in sizes, look the same."""
_MOST_RATED = 5 * MOST_SOLUTIONS


@checked
def synth_path(
    points: Rows,
    *,
    closed: bool = True,
    joints: int | None = None,
    stackable: bool = False,
    like: Mechanism | None = None,
    hold: Iterable[str] = (),
    full_turn: bool = True,
    transmission: float | None = None,
    ratio: float | None = None,
    box: ArrayLike | None = None,
    pivots: ArrayLike | None = None,
    seed: int = 0,
    effort: float = 1.0,
    seconds: float | None = None,
    executor: Executor | None = None,
    progress: Callable[[float], None] | None = None,
    units: str | None = None,
) -> Synthesis:
    """Linkages whose traced point meets rows of (x, y), or of (x, y, input), in order.

    ``points`` may also name an SVG or a DXF of one curve, which may be open.

    Results are four-bars, or have the structure of ``like``, of which ``hold`` keeps
    points and lengths. A four-bar's crank makes a ``full_turn``, its ``transmission``
    angle is at least 20°, and no length is over ``ratio`` = 10 cranks. ``box`` has two
    corners between which the fixed pivots lie; ``pivots`` pins a four-bar's. Unless
    the path is ``closed``, the driver gets stops at the first and the last point.

    With ``joints`` the structure is sought too. The solutions are then the best of each
    size up to so many points, and ``seconds`` is the budget, by default 60. With
    ``stackable``, they are only those whose parts can be stacked.

    ``effort`` scales the search, and ``seconds`` cuts it short. It runs on
    ``executor``, or else on all cores, and tells ``progress`` the share that is done.
    """
    deadline = math.inf
    if seconds is not None:
        deadline = time.time() + values.bounded(seconds, "`seconds`", 0, 1e7)
    hold = [hold] if isinstance(hold, str) else list(hold)
    effort = values.bounded(effort, "`effort`", 0.01, 1000)
    seed = int(values.bounded(seed, "`seed`", 0, 1e12))
    if like is None:
        transmission = USUAL_TRANSMISSION if transmission is None else transmission
        ratio = USUAL_RATIO if ratio is None else ratio
    bounds = read_bounds(transmission, ratio, box)
    growth = partial(
        Growth,
        bounds=bounds,
        turns_fully=full_turn,
        stackable=stackable,
        seed=seed,
        effort=effort,
    )

    if joints is not None:
        if like is not None or hold or pivots is not None:
            raise InputError(
                "`joints` seeks the structure too, so it does not go with `like`, "
                "`hold` or `pivots`; `box` confines the fixed pivots"
            )
        goal = read_goal(points, units, closed=closed, rotary=True, usual_units="mm")
        budget = _USUAL_SECONDS if seconds is None else seconds
        sizes = grown(
            growth(goal=goal, joints=joints, seconds=budget), executor, progress
        )
        if sizes[0].poor:
            _note_poor_fit(sizes[0], goal, "allow more `joints` or `seconds`")
        return Synthesis(solutions=sizes, _workings=PathWorkings(goal, is_grown=True))

    family: Family
    if like is None:
        if hold:
            raise InputError(
                "`hold` goes with `like`; a four-bar's fixed pivots are pinned by "
                "`pivots`"
            )
        goal = read_goal(points, units, closed=closed, rotary=True, usual_units="mm")
        pinned = None if pivots is None else two_points(pivots, "`pivots`")
        family = FourBars(goal, bounds, full_turn, pinned)
    else:
        if pivots is not None or not full_turn:
            raise InputError(
                "`pivots` and `full_turn=False` do not go with `like`, which moves as "
                "its original does; see `hold`"
            )
        like = as_pattern(like)
        rotary = like.driver.rotary
        goal = read_goal(
            points, units, closed=closed, rotary=rotary, usual_units=like.units
        )
        family = Likeness(goal, bounds, like, hold)

    tasks = math.ceil(_TASKS * effort)
    work = partial(fit, family, seed, deadline)
    found = in_order(work, tasks, executor, _Tally(goal, tasks, progress).is_enough)
    try:
        solutions = _verified(family, found, stackable, hurried=time.time() > deadline)
    except NoSolutionError:
        is_free = like is None and pivots is None and goal.timing is None
        if not is_free or time.time() > deadline:
            raise
        # Far from any four-bar's curve, the misses outweigh these tasks' penalties. A
        # growing search weighs its bounds by its misses, and so keeps them.
        smallest = growth(goal=goal, joints=FEWEST_JOINTS, seconds=_LAST_RESORT)
        solutions = grown(smallest, executor, None)

    if solutions[0].poor:
        _note_poor_fit(
            solutions[0], goal, "let it grow with `joints`, try `like` with more links"
        )
    if like is not None and like.masses:
        note("The masses were left out, since the links have other sizes.")
    timed = goal.timing is not None
    solutions = tuple(with_cognates(each, timed=timed) for each in solutions)
    if not goal.closed:
        solutions = tuple(map(stopped, solutions))
    return Synthesis(solutions=solutions, _workings=PathWorkings(goal))


class _Tally:
    """Counts the tasks that are done, and those that have met the points."""

    def __init__(
        self, goal: Goal, tasks: int, progress: Callable[[float], None] | None
    ) -> None:
        self.goal = goal
        self.tasks = tasks
        self.progress = progress
        self.done = 0
        self.exact = 0

    def is_enough(self, latest: Measured | None) -> bool:
        self.done += 1
        if self.progress:
            self.progress(self.done / self.tasks)
        if latest and _misses(self.goal, latest)[0] <= EXACT:
            self.exact += 1
        return self.exact >= _ENOUGH_EXACT


def _misses(goal: Goal, designs: Measured) -> Floats:
    """Each design's RMS miss, in sizes."""
    targets = goal.targets(goal.fitted)
    return np.sqrt(cost_of(designs.points - targets) / len(targets))


def _verified(
    family: Family, found: list[Measured], stackable: bool, *, hurried: bool
) -> tuple[Solution, ...]:
    """The best different designs that the kernel passes."""
    causes: Counter[str] = Counter()
    if not found:
        raise NoSolutionError(why_none(causes, hurried))
    designs = Measured.joined(found)
    broken = designs.excess > _BROKEN
    causes.update(family.causes[entry] for entry in np.nonzero(broken)[1])

    misses = np.maximum(_misses(family.goal, designs), _NEGLIGIBLE)
    # The last key of lexsort counts most.
    order = np.lexsort((family.awkwardness(designs), misses, broken.any(axis=1)))
    sketches = family.sketches(designs)
    solutions = []
    for index in order[distinct(sketches[order], _ALIKE, _MOST_RATED)]:
        try:
            solution = rated(family, designs.take(np.array([index])))
            if stackable:
                check_stacking(solution if family.goal.closed else stopped(solution))
            solutions.append(solution)
        except BrokenConstraintError as error:
            causes[str(error)] += 1
        if len(solutions) == MOST_SOLUTIONS:
            break
    if not solutions:
        raise NoSolutionError(why_none(causes, hurried))
    return ranked(solutions, _NEGLIGIBLE * family.goal.size)


def _note_poor_fit(best: Solution, goal: Goal, remedy: str) -> None:
    advice = f"Ease the constraints, {remedy}"
    if goal.closed:
        advice += ", or `closed=False`"
    percent = figures(100 * best.error / goal.size, 2)
    note(f"The fit is poor: its error is {percent}% of the points' extent. {advice}.")
