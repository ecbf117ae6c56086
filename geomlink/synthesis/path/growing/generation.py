"""One generation: the best chains of one size, from those of the three sizes before.

Many children get a few steps, and ever fewer get more (successive halving).
"""

import math
import time
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from geomlink.synthesis.path.growing.chains import Chains, by_dyads, fittest
from geomlink.synthesis.path.growing.growth import hung, splits
from geomlink.synthesis.path.growing.refining import Problem, refined
from geomlink.synthesis.path.growing.seeding import seeds
from geomlink.workers import Workers

Pool = Mapping[int, list[Chains]]
"""The survivors of each size."""

_CHILDREN = 6
"""Of one parent, by one way of hanging a dyad."""
_PARENTS_A_TASK = 8
_CHAINS_A_TASK = 48
"""So many at once keep their arrays within the processor's cache."""
_LARGEST_SEED = 8
"""Beyond this size, chance no longer finds what growth does."""
_FIRST_ROUNDS = 4


class _Stage(NamedTuple):
    survivors: float
    """So many times the generation's width go into it."""
    rounds: int


_STAGES = _Stage(6, 8), _Stage(2.5, 14), _Stage(1, 25)


class Brood(NamedTuple):
    """A task: the first steps of some parents' children, or of seeds."""

    joints: int
    parents: Chains | None
    seed: tuple[int, ...]


def generation(
    problem: Problem,
    pool: Pool,
    joints: int,
    *,
    width: int,
    seed: int,
    workers: Workers,
    deadline: float,
) -> list[Chains]:
    """The ``width`` best. Past the deadline it hurries to an end."""
    broods = [
        Brood(joints, parents, (seed, joints, number))
        for number, parents in enumerate(_parents(pool, joints, width))
    ]
    litters = workers.results(partial(_bred, problem, deadline), broods)
    batches = [batch for litter in litters for batch in litter]
    for survivors, rounds in _STAGES:
        count = math.ceil(survivors * width)
        batches = fittest(batches, count, per_family=math.ceil(count / 4))
        tasks = [part for batch in batches for part in _parts(batch, _CHAINS_A_TASK)]
        work = partial(refined, problem, rounds=rounds, deadline=deadline)
        batches = by_dyads(list(workers.results(work, tasks)))
    return batches


def _parents(pool: Pool, joints: int, width: int) -> Iterator[Chains | None]:
    """None stands for a draw of seeds."""
    if joints <= _LARGEST_SEED and _dyads_of_seeds(joints):
        yield from [None] * math.ceil(width / 8)
    for size in range(joints - 3, joints):
        for batch in fittest(pool.get(size, []), width, per_family=width):
            yield from _parts(batch, _PARENTS_A_TASK)


def _parts(chains: Chains, most: int) -> list[Chains]:
    rows = np.array_split(np.arange(len(chains)), math.ceil(len(chains) / most))
    return [chains.take(each) for each in rows]


def _dyads_of_seeds(joints: int) -> list[int]:
    """A four-bar has five joints, and each further dyad two or three."""
    return [n for n in range(1, joints) if 2 * n + 3 <= joints <= 3 * n + 2]


def _bred(problem: Problem, deadline: float, brood: Brood) -> list[Chains]:
    joints, parents, seed = brood
    is_first = joints == 5 and seed[-1] == 0
    if time.time() > deadline and not is_first:
        return []
    rng = np.random.default_rng(seed)
    if parents is None:
        dyads = rng.choice(_dyads_of_seeds(joints))
        children = [seeds(problem, dyads, joints, _CHAINS_A_TASK, rng)]
    else:
        more = joints - parents.joints[0]
        each = [parents.take([row]) for row in range(len(parents))]
        hang = partial(hung, problem, count=_CHILDREN, rng=rng, own=more == 3)
        children = list(map(splits if more == 1 else hang, each))
    # A new joint lies on an old one, and must be free to leave it either way.
    lenient = replace(problem, crowding=0.0)
    return [refined(lenient, batch, _FIRST_ROUNDS) for batch in by_dyads(children)]
