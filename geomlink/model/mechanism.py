"""The one model of a linkage."""

import cmath
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, TypeVar

from geomlink.errors import InputError, unknown
from geomlink.geometry.vectors import Value, diameter
from geomlink.model import shapes, validation
from geomlink.model.elements import GROUND, Driver, Force, Mass, Offset, Pair, Slider, Torque

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class Mechanism:
    """A planar linkage of pins and sliders with one input. The fields are the keys of its file.

    >>> bar = Mechanism(
    ...     points={"O": (0, 0), "A": (3, 4)},
    ...     links={"ground": ["O"], "crank": ["O", "A"]},
    ...     driver=Driver(link="crank"),
    ... )
    >>> bar.length("O", "A"), bar.with_lengths({"O-A": 2}).length("O", "A")
    (5.0, 2.0)
    """

    points: Mapping[str, Pair | Offset]
    links: Mapping[str, Sequence[str]]
    driver: Driver
    name: str = ""
    units: str = "mm"
    trace: Sequence[str] = ()
    lengths: Mapping[str, float] = field(default_factory=dict)
    sliders: Sequence[Slider] = ()
    masses: Mapping[str, Mass] = field(default_factory=dict)
    loads: Sequence[Force | Torque] = ()
    gravity: Pair | None = None
    source: str = field(default="", compare=False, repr=False)
    """The file or template that this came from, for messages."""

    def __post_init__(self) -> None:
        try:
            checked = validation.checked({item.name: getattr(self, item.name) for item in fields(self)})
            vars(self).update(checked)
            shapes.check_distinct(self.links, self.sliders, self._shapes, self.size)
        except InputError as error:
            raise self._error(str(error)) from None

    def __getstate__(self) -> dict[str, Any]:
        return {item.name: getattr(self, item.name) for item in fields(self)}

    @cached_property
    def size(self) -> float:
        """The largest distance between two sketched points."""
        return diameter(self._sketch.values())

    @cached_property
    def sketch_input(self) -> float:
        """The input as sketched: an angle from 0 to 2π, or a length."""
        first, second = self.driver.between or self.links[self.driver.link or ""][:2]
        span = self._sketch[second] - self._sketch[first]
        if not self.driver.rotary:
            return abs(span)
        angle = cmath.phase(span)
        return angle + cmath.tau if angle < -1e-12 else angle

    def length(self, first: str, second: str) -> float:
        """The distance between two points of one link, with ``lengths`` applied."""
        for link in self._owners[self._point(first)]:
            if self._point(second) in (shape := self._shapes[link]):
                return self._overrides.get(frozenset((first, second)), float(abs(shape[second] - shape[first])))
        raise self._error(f"no link has both {first} and {second}")

    def with_lengths(self, lengths: Mapping[str, float]) -> "Mechanism":
        """A copy with some lengths changed, keyed as ``"A-B"``."""
        try:
            changed = {frozenset(self._ends(key)) for key in lengths}
        except InputError as error:
            raise self._error(str(error)) from None
        kept = {key: value for key, value in self.lengths.items() if frozenset(self._ends(key)) not in changed}
        return replace(self, lengths={**kept, **lengths})

    # The rest is shared with the other layers of geomlink, and is not public.

    @cached_property
    def _sketch(self) -> dict[str, complex]:
        return shapes.sketch_of(self.points)

    @cached_property
    def _shapes(self) -> dict[str, dict[str, complex]]:
        """Each link's points from its first, in the orientation of the sketch."""
        return self._shapes_with({})

    @cached_property
    def _overrides(self) -> dict[frozenset[str], float]:
        return {frozenset(self._ends(key)): value for key, value in self.lengths.items()}

    def _shapes_with(self, lengths: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
        given = self._overrides | {frozenset(self._ends(key)): value for key, value in lengths.items()}
        return {
            link: shapes.shape_of(link, members, self.points, self._sketch, given)
            for link, members in self.links.items()
        }

    @cached_property
    def _owners(self) -> dict[str, list[str]]:
        """The links that each point belongs to."""
        owners: dict[str, list[str]] = {point: [] for point in self.points}
        for link, members in self.links.items():
            for point in members:
                owners[point].append(link)
        return owners

    @cached_property
    def _moving_links(self) -> list[str]:
        return [link for link in self.links if link != GROUND]

    @cached_property
    def _traced(self) -> tuple[str, ...]:
        """The traced points or, where the file names none, the last point that moves."""
        return tuple(self.trace or [p for p in self.points if GROUND not in self._owners[p]][-1:])

    @cached_property
    def _families(self) -> dict[str, str]:
        """Links that prismatic joints keep at one angle to each other share a value."""
        family = {link: link for link in self.links}
        for slider in self.sliders:
            if slider.link is not None:
                old, new = family[slider.link], family[slider.on]
                family = {link: new if head == old else head for link, head in family.items()}
        return family

    def _floats(self, link: str) -> bool:
        """Whether a link neither turns about a fixed pivot nor keeps its angle."""
        pinned = any(GROUND in self._owners[point] for point in self.links[link])
        return not pinned and self._families[link] != self._families[GROUND]

    def _focus(self, link: str | None, point: str | None) -> tuple[str, str]:
        """A link and a point to work on: by default the first traced point, and a floating link that has it."""
        if link is not None:
            members = self.links[link := self._link(link)]
            return link, self._point(point or next((p for p in self._traced if p in members), members[-1]))
        point = self._point(point or self._traced[0])
        return max(self._owners[point] or self._moving_links, key=self._floats), point

    def _label(self, short: str, long: str) -> str:
        """The usual letter for something, unless a point has that name."""
        return long if short in self.points else short

    def _axis(self, link: str) -> tuple[str, str]:
        """The two points whose direction is the link's angle. A block takes its guide's."""
        members = self.links[link]
        if len(members) > 1:
            return members[0], members[1]
        guides = [slider.along for slider in self.sliders if slider.link == link]
        return guides[0] if guides else (members[0], members[0])

    def _resketched(self, positions: Mapping[str, complex]) -> "Mechanism":
        """The same linkage, sketched at another of its positions."""
        moved = {
            name: (float(positions[name].real), float(positions[name].imag))
            for name, point in self.points.items()
            if not isinstance(point, Offset) and GROUND not in self._owners[name]
        }
        return replace(self, points={**self.points, **moved})

    def _ends(self, key: str) -> tuple[str, str]:
        return validation.length_ends(key, self.points, self.links)

    def _point(self, name: str) -> str:
        if name not in self.points:
            raise self._error(unknown("point", name, self.points))
        return name

    def _link(self, name: str) -> str:
        name = validation.link_name(name)
        if name not in self.links:
            raise self._error(unknown("link", name, self.links))
        return name

    def _error(self, message: str) -> InputError:
        return InputError(f"{self.source}: {message}" if self.source else message)

    @cached_property
    def _kept(self) -> dict[object, Any]:
        return {}

    def _once(self, work: Callable[["Mechanism"], T]) -> T:
        """The result of ``work(self)``, kept for as long as this mechanism lives."""
        kept: dict[object, T] = self._kept
        if work not in kept:
            kept[work] = work(self)
        return kept[work]

    def _shown(self, value: Value) -> Value:
        """An input as files and tables give it: degrees, or a length."""
        return value * (180 / cmath.pi) if self.driver.rotary else value

    @property
    def _driver_name(self) -> str:
        return self.driver.link or "-".join(self.driver.between or ())

    def _said(self, value: float) -> str:
        """An input in words."""
        shown = round(self._shown(value), 10) + 0.0
        return f"{shown:.6g}°" if self.driver.rotary else f"{shown:.6g} {self.units}"
