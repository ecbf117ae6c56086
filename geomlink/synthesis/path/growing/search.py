"""The search through the sizes, from the four-bar up."""

import math
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from geomlink.errors import InputError, NoSolutionError, note, without_notes
from geomlink.synthesis.path.goal import BOX, RATIO, TRANSMISSION, Bounds, Goal
from geomlink.synthesis.path.growing.chains import Chains, fittest
from geomlink.synthesis.path.growing.finishing import Finisher
from geomlink.synthesis.path.growing.generation import generation
from geomlink.synthesis.path.growing.plan import Plan
from geomlink.synthesis.path.growing.refining import Problem
from geomlink.synthesis.path.growing.target import Target
from geomlink.synthesis.path.rating import why_none
from geomlink.synthesis.solution import Solution
from geomlink.workers import Workers, cores

FEWEST_JOINTS = 5
MOST_JOINTS = 40

_WIDTHS = 5, 2000
_EXACT = 1e-5
_HOPEFUL = 1.2
"""The fine fit will not make up for a miss so many times that of a smaller chain."""
_MARGIN = 0.015
_TRIED = 4
"""So many of a size go to the kernel at most; or five times as many, to be stacked."""


class _Phase(NamedTuple):
    """How chains are judged while their miss, in radii, is ``above`` so much."""

    above: float
    samples: int
    order: float


_PHASES = _Phase(0.03, 97, 0.5), _Phase(0.008, 97, 0.25), _Phase(0, 161, 0.2)
"""At first the order counts most, or a path would settle down without its loops. At
last, a coarse sampling would mostly fit its own chords."""


@dataclass(frozen=True, kw_only=True)
class Growth:
    goal: Goal
    bounds: Bounds
    joints: int
    turns_fully: bool
    stackable: bool
    seed: int
    seconds: float
    effort: float

    def __post_init__(self) -> None:
        if not FEWEST_JOINTS <= self.joints <= MOST_JOINTS:
            raise InputError(
                f"`joints` {self.joints}: expected {FEWEST_JOINTS} to {MOST_JOINTS}. "
                f"A four-bar with its traced point has {FEWEST_JOINTS}"
            )
        if self.goal.timing is not None:
            raise InputError(
                "`joints` fits the shape of a curve, and not its timing: leave out the "
                "column of inputs, or give a structure with `like`"
            )


def grown(
    growth: Growth, executor: Executor | None, progress: Callable[[float], None] | None
) -> tuple[Solution, ...]:
    """The best of each size that is better than all smaller ones, the largest first."""
    search = _Search(growth)
    try:
        with Workers(executor, fewest=cores()) as workers:
            for joints in search.sizes:
                if not search.grow(joints, workers):
                    break
                if progress:
                    progress(search.plan.share_up_to(joints))
    except KeyboardInterrupt:
        if not search.solutions:
            raise
        note("The search was interrupted. These are the best solutions so far.")
    if not search.solutions:
        if search.target.is_far_from(growth.bounds.box):
            # All else fails only because the pivots are pulled so far.
            search.causes = Counter([BOX])
        raise NoSolutionError(
            why_none(search.causes, time.time() > search.plan.deadline)
        )
    return tuple(reversed(search.solutions))


class _Search:
    def __init__(self, growth: Growth) -> None:
        self.growth = growth
        self.target = Target(growth.goal)
        self.target.note_leaps()
        # No chain of dyads has six joints.
        self.sizes = [n for n in range(FEWEST_JOINTS, growth.joints + 1) if n != 6]
        self.solutions: list[Solution] = []
        self.causes: Counter[str] = Counter()
        self._pool: dict[int, list[Chains]] = {}
        self._miss = math.inf
        self._last_finish = 0.0
        """Its seconds. The next will take no fewer."""
        workforce = growth.effort * cores()
        self.plan = Plan(self.sizes, growth.seconds, workforce, stacks=growth.stackable)

    def grow(self, joints: int, workers: Workers) -> bool:
        """One more size. False if there is no point in it, or no time."""
        if self._miss < _EXACT:
            return False
        began = time.time()
        if began + self._last_finish > self.plan.deadline and self._pool:
            note(f"The time (`seconds`) ran out before {joints} joints were tried.")
            return False
        growth, target = self.growth, self.target
        _, samples, order = next(each for each in _PHASES if self._miss > each.above)
        limits = target.limits(growth.bounds, growth.turns_fully, _MARGIN)
        problem = Problem(replace(target.curve(samples), order=order), limits, samples)
        width = self.plan.width(joints)
        survivors = generation(
            problem,
            self._pool,
            joints,
            width=round(np.clip(width * _PHASES[0].samples / samples, *_WIDTHS)),
            seed=growth.seed,
            workers=workers,
            deadline=self.plan.deadline,
        )
        self._pool[joints] = survivors
        if not survivors and joints == FEWEST_JOINTS:
            # Not one of thousands of random four-bars has kept them.
            self.causes.update([TRANSMISSION, RATIO])
        self.plan.record(joints, width, time.time() - began)
        miss = math.sqrt(min((each.scores.min() for each in survivors), default=np.inf))
        # Where smaller ones could not be stacked, a worse one may still be of use.
        is_hopeful = miss < _HOPEFUL * self._miss or growth.stackable
        if survivors and (is_hopeful or not self.solutions):
            finishing = time.time()
            self._finish(survivors, joints, workers)
            self._last_finish = time.time() - finishing
        self._miss = min(self._miss, miss)
        return True

    def _finish(self, survivors: list[Chains], joints: int, workers: Workers) -> None:
        growth = self.growth
        count = _TRIED * (5 if growth.stackable else 1)
        batches = fittest(survivors, count, per_family=math.ceil(count / 2))
        each = [batch.take([row]) for batch in batches for row in range(len(batch))]
        each.sort(key=lambda chain: chain.scores[0])
        due = self.plan.due(joints) if growth.stackable else self.plan.deadline
        finisher = Finisher(
            self.target, growth.bounds, growth.turns_fully, growth.stackable, due
        )
        # The fine fit may put the second first, so two tasks take them in turn.
        with without_notes():
            outcomes = list(workers.results(finisher, [each[0::2], each[1::2]]))
        found = [each for each in outcomes if isinstance(each, Solution)]
        for causes in outcomes:
            self.causes.update(causes if isinstance(causes, list) else [])
        better = [each for each in found if self._is_better(each)]
        if better:
            self.solutions.append(min(better, key=_badness))

    def _is_better(self, solution: Solution) -> bool:
        """Than the last, by both measures. More joints must earn their place."""
        if not self.solutions:
            return True
        last = self.solutions[-1]
        is_nearer = solution.error < last.error
        return is_nearer and (solution.chamfer or 0) <= (last.chamfer or 0)


def _badness(solution: Solution) -> tuple[bool, float]:
    return bool(solution.defects), solution.error + (solution.chamfer or 0)
