"""A mechanism that is put together from another program's joints."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace

from geomlink.errors import listing
from geomlink.files.text import PathLike
from geomlink.geometry.tolerance import ROUNDING
from geomlink.geometry.vectors import cross, diameter
from geomlink.kinematics.branch import branch_of
from geomlink.model.elements import DRIVER, GROUND, Driver, Slider
from geomlink.model.mechanism import Mechanism
from geomlink.readers.programs.common import Names


@dataclass
class Draft:
    remarks: list[str]
    points: dict[str, complex] = field(default_factory=dict)
    links: dict[str, list[str]] = field(default_factory=lambda: {GROUND: []})
    sliders: list[Slider] = field(default_factory=list)
    point_names: Names = field(default_factory=Names)
    link_names: Names = field(default_factory=lambda: Names([GROUND]))
    marks: list[str] = field(default_factory=list)
    """The points that the file does not have."""

    def size(self) -> float:
        """About that of the file's own points, as a round number."""
        own = self.points.keys() - self.marks
        return float(f"{diameter(self.points[name] for name in own):.1g}") or 1.0

    def links_with(self, *points: str) -> list[str]:
        return [
            link
            for link, members in self.links.items()
            if all(point in members for point in points)
        ]

    def mark(self, link: str, at: complex) -> str:
        """A point of a link at a place. It is added unless the link has one there."""
        for name in self.links[link]:
            if abs(self.points[name] - at) <= ROUNDING * abs(at):
                return name
        name = self.point_names.new(f"G{len(self.marks) + 1}", "")
        self.points[name] = at
        self.links[link].append(name)
        self.marks.append(name)
        return name

    def guide(self, link: str, at: complex, way: complex) -> tuple[str, str]:
        """Two points of a link, in order, on the line through ``at`` along ``way``.

        ``way`` has length 1. The link's own points serve if they lie on the line.
        """
        size = self.size()
        offsets = {name: self.points[name] - at for name in self.links[link]}
        along = {
            (offset / way).real: name
            for name, offset in offsets.items()
            if abs(cross(way, offset)) <= ROUNDING * size
        }
        # Points that lie close together would give a poor direction.
        reach = size / 4
        low = min((each for each in along if each <= -reach), default=-reach)
        high = max((each for each in along if each >= reach), default=reach)
        first = along.get(low) or self.mark(link, at + low * way)
        second = along.get(high) or self.mark(link, at + high * way)
        return first, second

    def pointer(self, origin: str, toward: str, purpose: str) -> str:
        """A link that keeps the direction between two points. It is added if need be.

        Such a link turns about the first, and has a slot for the second. It has one
        freedom and takes one, so the motion stays the same.
        """
        if shared := self.links_with(origin, toward):
            return shared[0]
        link = self.link_names.new("pointer", "")
        self.links[link] = [origin]
        start = self.points[origin]
        end = self.mark(link, start + 1.25 * (self.points[toward] - start))
        self.sliders.append(Slider(toward, on=link, along=(origin, end)))
        self.remarks.append(
            f"no link has both {origin} and {toward}, so the link {link} was added "
            f"between them for {purpose}."
        )
        return link

    def lead_with(self, link: str, first: str, second: str) -> None:
        """A link's angle is that of its first two points."""
        others = [name for name in self.links[link] if name not in (first, second)]
        self.links[link] = [first, second, *others]

    def prune(self) -> None:
        """Leave out links of one point, which are no bodies, and points in no link."""
        blocks = {GROUND, *(slider.link for slider in self.sliders)}
        self.links = {
            link: members
            for link, members in self.links.items()
            if len(members) > 1 or link in blocks
        }
        used = {name for members in self.links.values() for name in members}
        if loose := [name for name in self.points if name not in used]:
            self.remarks.append(
                f"joints that no link holds were left out: {listing(loose)}."
            )
        self.points = {name: at for name, at in self.points.items() if name in used}
        self.sliders = [slider for slider in self.sliders if slider.point in used]

    def traced(self) -> list[str]:
        """The points that join nothing, and so are there only for their paths."""
        counts = Counter(name for members in self.links.values() for name in members)
        others = {*self.marks, *self.links[GROUND], *(s.point for s in self.sliders)}
        return [
            name for name in self.points if counts[name] == 1 and name not in others
        ]

    def mechanism(self, drivers: dict[str, Driver]) -> Mechanism:
        if len(drivers) == 1:
            drivers = dict(zip([DRIVER], drivers.values(), strict=True))
        # The marks come first, since the last point is traced by default.
        places = {each: self.points[each] for each in [*self.marks, *self.points]}
        return Mechanism(
            points={each: (at.real, at.imag) for each, at in places.items()},
            links=self.links,
            sliders=self.sliders,
            drivers=drivers,
            trace=self.traced(),
        )

    def finished(
        self, path: PathLike, name: str, units: str | None, drivers: dict[str, Driver]
    ) -> Mechanism:
        """The mechanism, once it is known to move."""
        mechanism = replace(
            self.mechanism(drivers), name=name, units=units or "mm", source=str(path)
        )
        if branch_of(mechanism).change_points:
            self.remarks.append(
                "it has a change point, which geomlink passes smoothly; "
                "its own program may go on in the other assembly there."
            )
        if not units:
            self.remarks.append("it has no units, so mm were taken; `units` sets them.")
        return mechanism


def direction(degrees: float) -> complex:
    """A unit vector, which is exact along the axes.

    >>> direction(90)
    1j
    """
    quarters, rest = divmod(degrees, 90)
    angle = math.radians(rest)
    return complex(math.cos(angle), math.sin(angle)) * 1j ** (int(quarters) % 4)
