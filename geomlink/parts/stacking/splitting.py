"""The plates from which a link may be built up, and the pins that each would sweep.

A plate takes some of its link's holes and slots. A *tie* holds it to the link's next
plate: one of its own pins, fixed in both, or new posts.
"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely

from geomlink.geometry.vectors import Complexes, as_xy, ascending, unit
from geomlink.model.elements import GROUND
from geomlink.parts.shapes import Shape, Shapes, frames_of
from geomlink.parts.stacking.clashes import carried
from geomlink.parts.stacking.order import bits, union

_STEPS = 360

_MARGIN = 0.02
"""In widths. It covers how far a pin's path strays from its chords."""

_MOST_POSTS = 6
"""Places for posts that are tried on one link."""

_WAYS = np.exp(2j * np.pi * np.arange(12) / 12)


class Tie(NamedTuple):
    pin: int
    """Its bit among the pins."""
    posts: tuple[complex, ...] = ()
    """Where they stand, unless it is one of the link's own pins."""


class Splitting:
    """The pins are numbered: first the mechanism's own, and then all possible posts."""

    def __init__(self, shapes: Shapes) -> None:
        self.shapes = shapes
        self.names = list(shapes.pins)
        self.bit = {pin: 1 << number for number, pin in enumerate(self.names)}
        travel = shapes.travel
        inputs = ascending(np.concatenate([travel.spread(_STEPS), travel.samples]))
        self._frames = frames_of(shapes.mechanism, inputs)
        self._paths = [carried([shapes.carrier(p)], self._frames) for p in self.names]
        self._reach = shapes.spacer / 2 + _MARGIN * shapes.width
        self._seen: dict[str, list[shapely.Geometry]] = {}
        self.posts = cache(self._posts)
        self.plate = cache(self._plate)
        self.groups = cache(self._groups)

    def is_crossed(self, part: str, pins: int) -> bool:
        """Whether a plate with these pins would have two that run into each other."""
        return any(
            gap.link == part and all(self.bit[pin] & pins for pin in gap.pins)
            for gap in self.shapes.crossings
        )

    def _groups(self, part: str) -> list[int]:
        """The sets of pins that cannot be parted: one hole's, or one slot's."""
        shape = self.shapes.parts[part]
        groups = [self.bit[pin] for pin in shape.holes if pin in self.bit]
        for riders in shape.riders.values():
            own = union(self.bit[pin] for pin in riders)
            joined = union(group for group in groups if group & own)
            groups = [group for group in groups if not group & own] + [own | joined]
        return groups

    def _plate(self, part: str, pins: int, ties: tuple[Tie, ...]) -> Shape:
        """With these of the part's pins. The posts are only corners of it as yet."""
        whole = self.shapes.parts[part]
        plate = Shape(whole.link)
        joints = {pin: at for pin, at in whole.holes.items() if pin in self.bit}
        for name, riders in whole.riders.items():
            joints.setdefault(riders[0], whole.slots[name][0])
            if self.bit[riders[0]] & pins:
                plate.slots[name] = whole.slots[name]
                plate.riders[name] = riders

        def is_here(place: complex) -> bool:
            """A point without a pin goes with the nearest pin."""
            nearest = min(joints, key=lambda pin: abs(joints[pin] - place))
            return bool(self.bit[nearest] & pins)

        held = pins | union(tie.pin for tie in ties)
        for pin, at in whole.holes.items():
            if self.bit[pin] & held if pin in self.bit else is_here(at):
                plate.holes[pin] = at
        plate.corners = [corner for corner in whole.corners if is_here(corner)]
        plate.corners += [post for tie in ties for post in tie.posts]
        return plate

    def swept(self, shape: Shape, pins: int) -> int:
        """Those of the pins that a plate sweeps."""
        paths = self._seen_from(shape.link)
        numbers = list(bits(pins))
        core, radius = shape.bulk(self.shapes.width)
        gaps = shapely.distance(core, [paths[number] for number in numbers]) - radius
        return union(1 << numbers[at] for at in np.flatnonzero(gaps < self._reach))

    def swept_by(self, body: str, pins: int) -> int:
        """The same for a whole body."""
        if body in self.shapes.parts:
            return self.swept(self.shapes.parts[body], pins)
        return union(
            1 << number
            for number in bits(pins)
            if self._meets_bought(body, self._paths[number]).any()
        )

    def _meets_bought(self, body: str, paths: Complexes) -> np.ndarray:
        bought = self.shapes.bought[body]
        ends = [self.shapes.carrier(end) for end in bought.ends]
        start, end = carried(ends, self._frames).T[:, :, None]
        local = (paths - start) / unit(end - start)
        gaps = abs(local - np.clip(local.real, 0, abs(end - start)))
        step = abs(np.diff(local, axis=0)).max(axis=0)
        return np.asarray(gaps.min(axis=0) < bought.radius + self._reach + step / 2)

    def _seen_from(self, link: str) -> list[shapely.Geometry]:
        """Each pin's path in a link's frame, where its plates stand still."""
        seen = self._seen.setdefault(link, [])
        for paths in self._paths[len(seen) :]:
            seen.append(shapely.MultiLineString(list(self._lines(link, paths))))
        return seen

    def _lines(self, link: str, paths: Complexes) -> np.ndarray:
        origin, axis = self._frames[link]
        return np.asarray(shapely.linestrings(as_xy((paths.T - origin) / axis)))

    def _posts(self, part: str) -> list[Tie]:
        """The places for posts that the fewest bodies sweep, the nearest first."""
        shape = self.shapes.parts[part]
        sites = list(self._sites(shape))
        places = [(shape.link, post) for site in sites for post in site]
        paths = carried(places, self._frames)
        hit = np.zeros(len(places), object)
        for number, body in enumerate(self.shapes.bodies):
            if body in self.shapes.bought:
                meets = self._meets_bought(body, paths)
            elif body != part:
                other = self.shapes.parts[body]
                lines = self._lines(other.link, paths)
                core, radius = other.bulk(self.shapes.width)
                meets = shapely.distance(core, lines) < radius + self._reach
            else:
                continue
            hit[meets] |= 1 << number
        sweepers = [union(row) for row in hit.reshape(len(sites), -1)]

        chosen: list[int] = []
        for index, own in enumerate(sweepers):
            if all(sweepers[earlier] & ~own for earlier in chosen):
                chosen.append(index)
        chosen.sort(key=lambda index: sweepers[index].bit_count())
        ties = []
        for index in sorted(chosen[:_MOST_POSTS]):
            ties.append(Tie(1 << len(self._paths), sites[index]))
            posts = [(shape.link, post) for post in sites[index]]
            self._paths.append(carried(posts, self._frames))
        return ties

    def _sites(self, shape: Shape) -> Iterator[tuple[complex, ...]]:
        """Between the holes, and on rings about them. The frame gets two posts."""
        width = self.shapes.width
        centres = shape.centres
        middle = complex(np.mean(centres))
        spots = [(a + b) / 2 for a, b in combinations(centres[:5], 2)]
        span = max(abs(centre - middle) for centre in centres) + width
        if shape.link == GROUND:
            farthest = max(abs(path - middle).max() for path in self._paths)
            radii = np.linspace(span / 2, farthest + 3 * width, 6)
        else:
            radii = span * np.array([0.5, 1, 1.5])
        spots += (middle + np.outer(radii, _WAYS)).ravel().tolist()
        for spot in spots:
            site: tuple[complex, ...] = (spot,)
            if shape.link == GROUND:
                across = 1j * width * np.exp(1j * np.angle(spot - middle))
                site = complex(spot - across), complex(spot + across)
            if all(shape.room_at(post) >= width for post in site):
                yield site
