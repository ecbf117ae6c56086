"""Which parts meet in the plane, somewhere in the motion.

A part is the hull of a few centres, grown by half its width. So two parts meet where
their bare hulls come within one width, and no rounded outline has to be moved.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations

import numpy as np
import shapely
from numpy.typing import NDArray

from geomlink.geometry.tolerance import PATH
from geomlink.geometry.vectors import Complexes, Floats, as_xy
from geomlink.model.elements import GROUND
from geomlink.numerics.zoom import least
from geomlink.parts.shapes import Frames, Shapes, frames_of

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
        self._inputs = shapes.travel.spread(_STEPS)
        self._frames = frames_of(shapes.mechanism, self._inputs)
        self._bodies = [
            self._mover(body, _places(shapes, body), shapes.width / 2)
            for body in shapes.bodies
        ]

    @cached_property
    def collisions(self) -> tuple[Clash, ...]:
        """The bodies that cannot share a level."""
        return self._named([a.meets(b) for a, b in combinations(self._bodies, 2)])

    @cached_property
    def sweeps(self) -> tuple[Clash, ...]:
        """The bodies that sweep through a pin or its spacers."""
        shapes = self._shapes
        members = shapes.pins
        pins = [
            self._mover(pin, [shapes.carrier(pin)], shapes.spacer / 2)
            for pin in members
        ]
        return self._named(
            [
                body.meets(pin)
                for body in self._bodies
                for pin in pins
                if body.name not in members[pin.name]
            ]
        )

    def _mover(self, name: str, places: Places, radius: float) -> "_Mover":
        links = list({link for link, _ in places})

        def centres_at(inputs: Floats) -> Complexes:
            return carried(places, frames_of(self._shapes.mechanism, inputs, links))

        centres = carried(places, self._frames)
        return _Mover(name, radius, self._inputs, centres, centres_at)

    def _named(self, found: list[Clash | None]) -> tuple[Clash, ...]:
        named = self._shapes.travel.named
        return tuple(Clash(c.link, c.other, named(c.input)) for c in found if c)


def envelope(shapes: Shapes) -> shapely.geometry.base.BaseGeometry:
    """The area that the moving parts sweep."""
    frames = frames_of(shapes.mechanism, shapes.travel.spread(3 * _STEPS))
    areas = []
    for name, shape in shapes.parts.items():
        if shape.link == GROUND:
            continue
        centres = carried(_places(shapes, name), frames)
        # The hull of two neighbouring poses covers the step between them.
        steps = _hulls(np.hstack([centres[:-1], centres[1:]]))
        areas.append(shapely.union_all(shapely.buffer(steps, shapes.width / 2)))
    return shapely.union_all(areas).simplify(PATH * shapes.mechanism.size)


@dataclass(eq=False)
class _Mover:
    """A body or a pin: the hull of its centres at each input, grown by a radius."""

    name: str
    radius: float
    inputs: Floats
    centres: Complexes
    centres_at: Callable[[Floats], Complexes]

    def __post_init__(self) -> None:
        self.hulls = _hulls(self.centres)
        self.box = shapely.box(*shapely.total_bounds(self.hulls))

    def meets(self, other: "_Mover") -> Clash | None:
        """Where the two come closest, if they touch there."""
        reach = self.radius + other.radius
        # Between two samples, a gap closes by no more than one moves past the other.
        offsets = self.centres[:, :, None] - other.centres[:, None, :]
        moves = np.abs(np.diff(offsets, axis=0)).max(axis=(1, 2))
        if self.box.distance(other.box) > reach + moves.max():
            return None
        gaps = shapely.distance(self.hulls, other.hulls)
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
        mine = _hulls(self.centres_at(inputs))
        theirs = _hulls(other.centres_at(inputs))
        return shapely.distance(mine, theirs)


def _hulls(centres: Complexes) -> NDArray[np.object_]:
    """One for each row."""
    return np.asarray(shapely.convex_hull(shapely.multipoints(as_xy(centres))))


def _places(shapes: Shapes, body: str) -> Places:
    if body in shapes.parts:
        shape = shapes.parts[body]
        return [(shape.link, centre) for centre in shape.centres]
    return [shapes.carrier(end) for end in shapes.cylinders[body]]


def carried(places: Places, frames: Frames) -> Complexes:
    """Places on links as they move, shaped (inputs, places)."""
    paths = [frames[link][0] + frames[link][1] * at for link, at in places]
    return np.column_stack(paths)
