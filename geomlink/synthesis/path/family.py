"""What the search needs to know of a family of linkages.

A design is a row of numbers. The first two are the input at the first point, and the span of input that is watched:
a full turn, or the working travel. Each point is met at a *share* of that span, from 0 to 1.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from geomlink.geometry.vectors import Complexes, Flags, Floats, Value
from geomlink.model.mechanism import Mechanism
from geomlink.synthesis.path.goal import Bounds, Goal


@dataclass
class Designs:
    """Many designs, along the first axis of every field."""

    rows: Floats
    poses: Floats
    """Where a family solves by Newton's method: its coordinates at even steps over the span."""
    shares: Floats

    def take(self, chosen: Value) -> Self:
        return type(self)(*(getattr(self, item.name)[chosen] for item in fields(self)))

    def adopt(self, other: Self, chosen: Flags) -> None:
        for item in fields(self):
            getattr(self, item.name)[chosen] = getattr(other, item.name)[chosen]


@dataclass
class Measured(Designs):
    points: Complexes
    """The traced point at each share; NaN if the design does not get there."""
    point_slopes: Complexes
    """Its derivatives by the row, on a last axis."""
    excess: Floats
    """Positive where a constraint is broken."""
    excess_slopes: Floats


class Family(ABC):
    goal: Goal
    bounds: Bounds
    turns_fully: bool
    free: Flags
    """Which numbers of a row may change."""
    causes: list[str]
    """The constraint behind each entry of ``excess``."""
    anchor: complex | None = None
    """A point that placing a design must leave where it is."""
    rigid = False
    """Placing must keep the size."""
    placed = False
    """Placing must change nothing."""
    effort: tuple[int, tuple[tuple[int, int], ...]]
    """How many variations a task draws; then, for each stage, how many designs go on and for how many rounds."""

    def for_task(self, task: int) -> Self:
        return self

    def awkwardness(self, designs: Designs) -> Value:
        """What decides among exact fits: the least comes first."""
        return np.log(abs(self.sketches(designs)).max(axis=1))

    @abstractmethod
    def variations(self, rng: np.random.Generator, count: int) -> tuple[Designs, Complexes]:
        """Random designs, and the path of each at even steps over its span."""

    @abstractmethod
    def moved(self, designs: Designs, factors: Complexes, shifts: Complexes) -> Floats:
        """The rows after z → factor · z + shift."""

    @abstractmethod
    def excess(self, rows: Floats) -> Value:
        """Those entries of ``excess`` that need no motion."""

    @abstractmethod
    def measured(self, designs: Designs) -> Measured: ...

    @abstractmethod
    def sketches(self, designs: Designs) -> Complexes:
        """Every point at the first input, in the search's units."""

    @abstractmethod
    def mechanism(self, sketch: Complexes) -> Mechanism:
        """The linkage of one sketch, in the user's units."""


def resampled(table: Value, shares: Floats) -> Value:
    """Rows of a table (designs, steps, …) between its steps. Beyond 0 and 1 it repeats, rising as it does."""
    laps = np.where(shares == 1, 0, np.floor(shares))
    place = np.nan_to_num(shares - laps) * (table.shape[1] - 1)
    index = np.minimum(place.astype(int), table.shape[1] - 2)
    each, more = np.arange(len(table))[:, None], (..., *[None] * (table.ndim - 2))
    before, after = table[each, index], table[each, index + 1]
    return before + (place - index)[more] * (after - before) + laps[more] * (table[:, -1:] - table[:, :1])
