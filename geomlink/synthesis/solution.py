"""What a synthesis returns."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from geomlink.analysis.four_bars import four_bar_pins, grashof
from geomlink.geometry.vectors import Floats
from geomlink.model.elements import GROUND, Pair
from geomlink.model.mechanism import Mechanism, linkage_of

MOST_SOLUTIONS = 6


@dataclass(frozen=True, kw_only=True)
class Counterweight:
    """A point mass in kg, fixed in a link."""

    link: str
    mass: float
    centre: Pair
    """From the link's first point, with x toward its second."""
    pivot: str
    arm: float
    """Its distance from the point ``pivot``."""
    angle: float
    """From the link's direction to the arm's, anticlockwise."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution:
    """A linkage, with what the kernel measured on it."""

    mechanism: Mechanism
    error: float
    """The RMS miss: a length, or a function's angle. For a crane, the level error.
    For a balance, the shaking force or holding effort that is left."""
    largest_error: float
    defects: tuple[str, ...]
    """``circuit``: a position needs the linkage taken apart. ``branch``: the driver
    locks on the way to one. ``order``: they come in the wrong order."""
    inputs: Floats
    """The input at each target. For a crane, at the ends and middle of its travel."""
    transmission: float | None
    """The worst transmission angle over a full turn, or else the working travel."""
    chamfer: float | None = None
    """Of a path: the mean distance from the curve through the points to the path, plus
    that from the path to the curve."""
    poor: bool = False
    """A path's error is over 2.5% of the largest distance between two of its points."""
    rating: Mapping[str, float] = field(default_factory=dict)
    """Further figures of a cam, a crane, a quick-return linkage or a balance."""
    cognates: tuple["Solution", ...] = ()
    """The two other four-bars with the same path (Roberts)."""
    counterweights: tuple[Counterweight, ...] = ()
    """Of a balance. The mechanism's masses include them."""
    before: Mapping[str, float] = field(default_factory=dict)
    """The ``rating`` without those."""
    comments: Mapping[tuple[str, ...], str] = field(default_factory=dict)
    """What :func:`save_edited` may write in the file, to tell what was added."""

    @property
    def grashof(self) -> str | None:
        return grashof(self.mechanism)

    @property
    def joints(self) -> int:
        """How many points the linkage has, with the fixed and the traced ones."""
        return len(self.mechanism.points)

    @property
    def pivots(self) -> tuple[Pair, ...]:
        """The fixed pivots, a cylinder's too. A four-bar has its driver's first."""
        sketch = linkage_of(self.mechanism).sketch
        pins = four_bar_pins(self.mechanism)
        names = [pins[0], pins[-1]] if pins else fixed_pivots(self.mechanism)
        return tuple((sketch[name].real, sketch[name].imag) for name in names)


@dataclass(frozen=True, kw_only=True, eq=False)
class Synthesis:
    """The solutions, best first. Those with a defect come last."""

    solutions: tuple[Solution, ...]
    _workings: object = field(default=None, repr=False)


def workings_of(synthesis: Synthesis) -> object:
    """What was asked for and how it was found: the value in a folder's workings.py."""
    return synthesis._workings  # noqa: SLF001


def fixed_pivots(mechanism: Mechanism) -> list[str]:
    """The points of the ground on which a link or a cylinder turns."""
    owners = linkage_of(mechanism).owners
    # A cylinder that pushes from the end of a guide only stands for a slider's drive.
    guide_ends = {end for slider in mechanism.sliders for end in slider.along}
    feet = set(mechanism.driver.between or ()) - guide_ends
    ground = mechanism.links[GROUND]
    return [name for name in ground if len(owners[name]) > 1 or name in feet]


def rms(misses: Floats) -> float:
    return float(np.sqrt(np.mean(misses**2)))


def ranked(solutions: Iterable[Solution], negligible: float) -> tuple[Solution, ...]:
    """By defects, then by error.

    Errors up to ``negligible`` are only rounding, so among them the given order stands.
    """

    def rank(solution: Solution) -> tuple[bool, float]:
        error = math.inf if math.isnan(solution.error) else solution.error
        return bool(solution.defects), max(error, negligible)

    return tuple(sorted(solutions, key=rank))
