"""Which parts meet in the plane, somewhere in the motion.

A part is a plain figure, grown by a radius: for a bar, the hull of its centres and half
its width. Two parts meet where their figures come within the sum of their radii, so no
rounded outline has to be moved.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations

import numpy as np
import shapely
from numpy.typing import NDArray

from geomlink.geometry.tolerance import PATH
from geomlink.geometry.vectors import Complexes, Floats, as_complex, as_xy
from geomlink.model.elements import GROUND
from geomlink.numerics.zoom import least
from geomlink.parts.shapes import Frames, Gap, Shapes, frames_of

_STEPS = 240

Places = Sequence[tuple[str, complex]]
"""Each a link, and a place in its frame."""


@dataclass(frozen=True)
class Clash:
    """A part meets another, or sweeps through a pin not its own, at this input."""

    link: str
    other: str
    input: float


class Clashes:
    def __init__(self, shapes: Shapes) -> None:
        self._shapes = shapes
        self._members = shapes.pins
        self._inputs = shapes.travel.spread(_STEPS)
        self._frames = frames_of(shapes.mechanism, self._inputs)
        self._bodies = [self._body(name) for name in shapes.bodies]

    @cached_property
    def collisions(self) -> tuple[Clash, ...]:
        """The bodies that cannot share a level."""
        touching = self._shapes.touching
        pairs = combinations(self._bodies, 2)
        return self._named(
            [a.meets(b) for a, b in pairs if {a.name, b.name} not in touching]
        )

    @cached_property
    def sweeps(self) -> tuple[Clash, ...]:
        """The bodies that sweep through a pin or its spacers."""
        members = self._members
        pins = [self._pin(name) for name in members]
        found = []
        for body in self._bodies:
            # A pin has no spacer in a level where it passes through a part.
            level = set(self._shapes.group_of(body.name))
            found += [body.meets(p) for p in pins if level.isdisjoint(members[p.name])]
        return self._named(found)

    @cached_property
    def jams(self) -> tuple[Gap, ...]:
        """The pins that meet in one body, as in crossing slots or a short cylinder."""
        shapes = self._shapes
        pairs = [(name, *bought.ends) for name, bought in shapes.bought.items()]
        for name, part in shapes.parts.items():
            pins = [pin for pin in part.pins if pin in self._members]
            both = combinations(pins, 2)
            pairs += [(name, a, b) for a, b in both if b not in part.holes]
        found = [
            Gap(0.0, f"the pins {a} and {b}", name, (a, b))
            for name, a, b in pairs
            if self._pin(a).meets(self._pin(b))
        ]
        return tuple(found)

    def _body(self, name: str) -> "_Mover":
        shapes = self._shapes
        if name in shapes.bought:
            _, ends, radius = shapes.bought[name]
            line = shapely.LineString([(0, 0), (1, 0)])
            return self._mover(name, line, list(map(shapes.carrier, ends)), radius)
        shape = shapes.parts[name]
        core, radius = shape.bulk(shapes.width)
        corners = as_complex(shapely.get_coordinates(core)).tolist()
        return self._mover(name, core, [(shape.link, at) for at in corners], radius)

    def _pin(self, name: str) -> "_Mover":
        """A hair thin, since spacers may just touch."""
        place = self._shapes.carrier(name)
        return self._mover(
            name, shapely.Point(0, 0), [place], (1 - PATH) * self._shapes.spacer / 2
        )

    def _mover(
        self, name: str, figure: shapely.Geometry, corners: Places, radius: float
    ) -> "_Mover":
        links = list({link for link, _ in corners})

        def corners_at(inputs: Floats) -> Complexes:
            return carried(corners, frames_of(self._shapes.mechanism, inputs, links))

        sampled = carried(corners, self._frames)
        return _Mover(name, figure, radius, self._inputs, sampled, corners_at)

    def _named(self, found: list[Clash | None]) -> tuple[Clash, ...]:
        named = self._shapes.travel.named
        return tuple(Clash(c.link, c.other, named(c.input)) for c in found if c)


def envelope(shapes: Shapes) -> shapely.geometry.base.BaseGeometry:
    """The area that the moving bars sweep."""
    frames = frames_of(shapes.mechanism, shapes.travel.spread(3 * _STEPS))
    areas = []
    for shape in shapes.parts.values():
        if shape.link == GROUND:
            continue
        centres = carried([(shape.link, at) for at in shape.centres], frames)
        # The hull of two neighbouring poses covers the step between them.
        steps = _hulls(np.hstack([centres[:-1], centres[1:]]))
        areas.append(shapely.union_all(shapely.buffer(steps, shapes.width / 2)))
    return shapely.union_all(areas).simplify(PATH * shapes.mechanism.size)


@dataclass(eq=False)
class _Mover:
    """A body or a pin: a figure whose corners move, grown by a radius."""

    name: str
    figure: shapely.Geometry
    radius: float
    inputs: Floats
    corners: Complexes
    corners_at: Callable[[Floats], Complexes]

    def __post_init__(self) -> None:
        self.figures = self.placed(self.corners)
        self.box = shapely.box(*shapely.total_bounds(self.figures))
        self.steps = np.diff(self.corners, axis=0)[
            :, :: 1 + self.corners.shape[1] // 24
        ]

    def placed(self, corners: Complexes) -> NDArray[np.object_]:
        copies = np.full(len(corners), self.figure)
        return np.asarray(shapely.set_coordinates(copies, as_xy(corners.ravel())))

    def meets(self, other: "_Mover") -> Clash | None:
        """Where the two come closest, if they touch there."""
        reach = self.radius + other.radius
        # Between two samples, a gap closes by no more than one moves past the other.
        moves = abs(self.steps[:, :, None] - other.steps[:, None, :]).max(axis=(1, 2))
        if self.box.distance(other.box) > reach + moves.max():
            return None
        gaps = shapely.distance(self.figures, other.figures)
        at = float(self.inputs[np.argmin(gaps)])
        gap = float(gaps.min())
        # It must also open again by the next sample.
        bounds = (gaps[:-1] + gaps[1:] - moves) / 2
        doubtful = np.flatnonzero(bounds < reach)
        if gap >= reach and doubtful.size:
            around = self.inputs[doubtful[0] : doubtful[-1] + 2]
            at, gap = least(partial(self._gaps, other), around)
        return Clash(self.name, other.name, at) if gap < reach else None

    def _gaps(self, other: "_Mover", inputs: Floats) -> Floats:
        mine = self.placed(self.corners_at(inputs))
        theirs = other.placed(other.corners_at(inputs))
        return shapely.distance(mine, theirs)


def _hulls(centres: Complexes) -> NDArray[np.object_]:
    """One for each row."""
    return np.asarray(shapely.convex_hull(shapely.multipoints(as_xy(centres))))


def carried(places: Places, frames: Frames) -> Complexes:
    """Places on links as they move, shaped (inputs, places)."""
    paths = [frames[link][0] + frames[link][1] * at for link, at in places]
    return np.column_stack(paths)
