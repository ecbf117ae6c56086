"""Many chains of dyads on one crank, which may differ in structure, as arrays.

The *bodies* are the ground, the crank, and then the two links of each dyad. Each has an
origin and an axis: a link runs from its outer end to its dyad's knee, and the ground
has the origin 0 and the axis 1.

An *anchor* is a point of an earlier body, its *host*, at origin + spot · axis. The
anchors are the crank's pivot, the two ends of each dyad, and last the traced point. So
body b begins at anchor b − 1. An anchor with the spot 0 or 1 can share the joint that
is there. Any other is a joint of its *own*, whose spot is free to change.

The kernel solves one structure for many dimensions. A search tries each structure for a
few steps only, and would spend its time in analysing them.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from geomlink.geometry.vectors import Complexes, Flags, Floats, Indices

GROUND = 0
CRANK = 1

_SAME = 1e-3


@dataclass
class Chains:
    """All have equally many dyads. They run along the first axis of every field."""

    hosts: Indices
    spots: Complexes
    own: Flags
    lengths: Floats
    """Of each body. The ground's is 1."""
    sides: Floats
    """1 where a knee is left of the line from its first end to its second, else −1."""
    travel: Floats
    """The crank's angle at the curve's beginning, and its signed turn to the end."""
    shares: Floats
    """Of that turn, from 0 to 1: where the path is sampled."""
    lead: Floats
    """On a closed curve, the share of its length at which the path begins."""
    family: Indices
    """The same for all that have grown from one seed."""
    scores: Floats
    """The mean square miss, times a factor for each bound that is passed."""

    def __len__(self) -> int:
        return len(self.hosts)

    @property
    def dyads(self) -> int:
        return len(self.sides.T)

    @property
    def joints(self) -> Indices:
        """The own anchors, the knees and the crank's pin."""
        return np.asarray(self.own.sum(axis=1) + self.dyads + 1)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        columns = [[getattr(part, f.name) for part in parts] for f in fields(cls)]
        return cls(*map(np.concatenate, columns))

    def take(self, chosen: Indices | Flags | Sequence[int]) -> Self:
        return type(self)(*(getattr(self, f.name)[chosen] for f in fields(self)))

    def best(self, count: int) -> Self:
        return self.take(np.argsort(self.scores, kind="stable")[:count])

    @property
    def free(self) -> Flags:
        """Which unknowns may change: each spot's x and y, the lengths, the travel."""
        bodies = np.arange(self.lengths.shape[1]) != GROUND
        rest = np.tile(np.append(bodies, [True, True]), (len(self), 1))
        return np.hstack([self.own.repeat(2, axis=1), rest])

    def stepped(self, step: Floats) -> Self:
        """With so much added to each unknown."""
        spots, lengths, travel = unknowns_in(step, self.dyads)
        return replace(
            self,
            spots=self.spots + spots,
            lengths=abs(self.lengths + lengths),
            travel=self.travel + travel,
        )


def unknowns_in(rows: Floats, dyads: int) -> tuple[Complexes, Floats, Floats]:
    """Views of the spots, the lengths and the travel, along the last axis."""
    count = 2 * dyads + 2
    pairs = rows[..., : 2 * count].view(np.result_type(rows, np.complex64))
    return pairs, rows[..., 2 * count : -2], rows[..., -2:]


def fittest(parts: Sequence[Chains], count: int, *, per_family: int) -> list[Chains]:
    """The best of all, in batches. Children of one seed would soon be all alike."""
    batches = by_dyads(parts)
    entries = [
        (score, family, number, row)
        for number, batch in enumerate(batches)
        for row, (score, family) in enumerate(
            zip(batch.scores, batch.family, strict=True)
        )
    ]
    kept: list[list[int]] = [[] for _ in batches]
    members: Counter[int] = Counter()
    last = 0.0
    for score, family, number, row in sorted(entries):
        # Equal scores are one design that was found twice.
        is_new = last * (1 + _SAME) <= score < math.inf
        if is_new and members[family] < per_family and members.total() < count:
            kept[number].append(row)
            members[family] += 1
            last = score
    return [batch.take(rows) for batch, rows in zip(batches, kept, strict=True) if rows]


def by_dyads(parts: Sequence[Chains]) -> list[Chains]:
    """The same chains in as few batches as can be."""
    counts = sorted({part.dyads for part in parts if len(part)})
    return [Chains.joined([p for p in parts if p.dyads == count]) for count in counts]
