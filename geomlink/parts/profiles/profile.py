"""A profile, and the set of those that a mechanism has."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
import shapely

from geomlink.geometry.vectors import Complexes, as_complex, as_xy
from geomlink.parts.outlines import Outline

Kind = Literal[
    "gear",
    "ring",
    "rack",
    "pulley",
    "wheel",
    "track",
    "cam",
    "hollow",
    "slot",
    "roller",
    "face",
    "knife",
]

FINE = 1e-5
"""How far a chord may stray from its curve, as a share of the profile's extent."""


@dataclass(frozen=True, eq=False)
class Profile:
    """One flat piece of a link, or one cut in it, without holes for pins or a kerf.

    It lies in the link's own frame, as a ``Shape`` does: from the link's first point,
    with x along its angle. The ground's frame is the fixed one.

    - A ``ring`` (an internal gear), a ``hollow`` (a cam that is followed inside) and a
      ``slot`` are cut out, and need material around them. All else is material.
    - A ``roller`` is loose: it turns on the pin at its ``point``.
    - A ``knife`` has its tip at its ``point``, so no hole can be there.
    - A ``rack``, ``track`` or ``face`` is a bar that lies behind its working edge.
    """

    name: str
    """Such as ``crank gear``. No other profile, and no link, has it."""
    link: str
    kind: Kind
    outlines: tuple[Outline, ...]
    """The outer one, then any islands in a slot. All run anticlockwise."""
    point: str | None = None
    """The centre of what is round, or the tip of a knife."""
    teeth: int = 0
    module: float = 0.0
    """The pitch diameter for each tooth, in the mechanism's unit."""

    @property
    def is_cut(self) -> bool:
        return self.kind in ("ring", "hollow", "slot")

    @cached_property
    def region(self) -> shapely.Polygon:
        """What the outlines enclose, with short chords for arcs."""
        outer, *inner = (as_xy(_chords(each)) for each in self.outlines)
        return shapely.Polygon(outer, inner)


@dataclass
class Profiles:
    """Iterating gives each profile, and ``profiles[name]`` gives one."""

    by_name: dict[str, Profile] = field(default_factory=dict)
    pairs: list[tuple[str, str]] = field(default_factory=list)
    """The profiles that mesh, touch or share a belt. They are no clash."""
    pins: list[tuple[str, str]] = field(default_factory=list)
    """Each slot in which a bare pin runs, with that pin's point."""

    def __iter__(self) -> Iterator[Profile]:
        return iter(self.by_name.values())

    def __len__(self) -> int:
        return len(self.by_name)

    def __getitem__(self, name: str) -> Profile:
        return self.by_name[name]

    @property
    def levels(self) -> list[list[str]]:
        """The groups that must each lie in one level. Every profile is in one.

        Two profiles of one link may overlap, as a compound gear's do. Gears and racks
        of one group clear each other.
        """
        groups = [[name] for name in self.by_name]
        for pair in self.pairs:
            first, second = (next(g for g in groups if name in g) for name in pair)
            if first is not second:
                groups.remove(second)
                first += second
        return groups


def straight(corners: Complexes) -> Outline:
    """The polygon with these corners, in either order."""
    is_anticlockwise = shapely.LinearRing(as_xy(corners)).is_ccw
    return Outline(
        corners if is_anticlockwise else corners[::-1], (0.0,) * len(corners)
    )


def outlines_of(region: shapely.Geometry) -> tuple[Outline, ...]:
    """Of a polygon, without the corners that its shape does not need."""
    slack = FINE * np.ptp(shapely.get_coordinates(region), axis=0).max() / 2
    rings = shapely.get_rings(shapely.simplify(region, slack))
    corners = [as_complex(shapely.get_coordinates(ring)[:-1]) for ring in rings]
    return tuple(map(straight, corners))


def _chords(outline: Outline) -> Complexes:
    starts = outline.points
    chords = np.roll(starts, -1) - starts
    bulges = np.array(outline.bulges)
    sweeps = 4 * np.arctan(bulges)
    # An arc's height is bulge · chord / 2, and falls with the square of its parts.
    slack = FINE * abs(starts - starts.mean()).max()
    heights = abs(sweeps * chords) / 8 / np.sinc(sweeps / math.tau)
    counts = np.maximum(np.ceil(np.sqrt(heights / slack)), 1).astype(int)
    rows = np.repeat(np.arange(len(starts)), counts)
    shares = (np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]) / counts[rows]
    turns = sweeps[rows] / math.tau
    lengths = shares * np.sinc(shares * turns) / np.sinc(turns)
    ways = np.exp(1j * math.pi * turns * (shares - 1))
    return np.asarray(starts[rows] + chords[rows] * lengths * ways)
