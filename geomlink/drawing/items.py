"""What a scene is made of.

A position is the complex number x + iy, with y up. Angles are radians, anticlockwise.
"""

import cmath
import math
from dataclasses import KW_ONLY, dataclass, replace
from itertools import repeat
from typing import Literal, Self

import numpy as np

from geomlink.geometry.vectors import Complexes

Align = Literal["left", "centre", "right"]

CAP_HEIGHT = 0.72
"""The height of a capital letter, as a share of the font's size."""

SUBSCRIPT_SIZE = 0.72
SUBSCRIPT_DROP = 0.26
"""A subscript's height, and how far its baseline is lowered, over the text's height."""

_POINTS_PER_RADIAN = 30
"""In the outline of an arc. Its chords then stray by about 1/7000 of the radius."""


@dataclass(frozen=True, kw_only=True)
class Pen:
    """How lines are drawn and shapes filled. Lengths count in ``Scene.pen_unit``."""

    colour: str = "#000000"
    width: float = 0.25
    dash: tuple[float, ...] = ()
    """Lengths of dash and gap in turn."""
    fill: str | None = None
    opacity: float = 1.0
    """Of the fill."""

    @property
    def tint(self) -> str:
        """The fill as it looks on white paper."""
        channels = bytes.fromhex((self.fill or self.colour)[1:])
        paler = [round(255 - (255 - channel) * self.opacity) for channel in channels]
        return "#" + bytes(paler).hex()


@dataclass(frozen=True, eq=False)
class Item:
    _: KW_ONLY
    layer: str = ""
    pen: Pen | None = None
    """None where the item is drawn with its layer's pen."""
    filled: bool = False
    tag: str = ""
    """The name of the point that it stands for, or its vertices' names, NUL between."""

    def outline(self) -> Complexes:
        """The item as one run of short lines, for formats that have nothing else."""
        raise NotImplementedError

    def moved(self, scale: float, shift: complex) -> Self:
        """The item scaled about the origin, and then shifted."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Line(Item):
    start: complex
    end: complex

    def outline(self) -> Complexes:
        return np.array([self.start, self.end], complex)

    def moved(self, scale: float, shift: complex) -> Self:
        start = self.start * scale + shift
        end = self.end * scale + shift
        return replace(self, start=start, end=end)


@dataclass(frozen=True, eq=False)
class Polyline(Item):
    points: Complexes
    _: KW_ONLY
    closed: bool = False
    bulges: tuple[float, ...] = ()
    """As in DXF: for each vertex, tan(sweep / 4) of the anticlockwise arc to the next.

    Empty where all sides are straight.
    """

    def segments(self) -> list[tuple[complex, complex, float]]:
        """Start, end and bulge of each side."""
        points = self.points.tolist()
        ends = points[1:] + points[:1] if self.closed else points[1:]
        bulges = self.bulges or repeat(0.0)
        return list(zip(points, ends, bulges, strict=False))

    def outline(self) -> Complexes:
        first = self.points[:1]
        if not self.bulges:
            return np.append(self.points, first) if self.closed else self.points.copy()
        parts = [first]
        for start, end, bulge in self.segments():
            if bulge:
                # The centre lies on the chord's bisector, cot(sweep / 2) half chords
                # to its left.
                rise = 1j * (end - start) * (1 - bulge**2) / (4 * bulge)
                arc = _swept((start + end) / 2 + rise, start, 4 * math.atan(bulge))
                parts.append(arc[1:-1])
            parts.append(np.array([end], complex))
        return np.concatenate(parts)

    def moved(self, scale: float, shift: complex) -> Self:
        return replace(self, points=self.points * scale + shift)


@dataclass(frozen=True, eq=False)
class Circle(Item):
    centre: complex
    radius: float

    def outline(self) -> Complexes:
        points = _swept(self.centre, self.centre + self.radius, math.tau)
        return np.append(points[:-1], points[0])

    def moved(self, scale: float, shift: complex) -> Self:
        centre = self.centre * scale + shift
        return replace(self, centre=centre, radius=self.radius * scale)


@dataclass(frozen=True, eq=False)
class Arc(Item):
    """From the angle ``start``, anticlockwise through ``sweep``."""

    centre: complex
    radius: float
    start: float
    sweep: float

    def outline(self) -> Complexes:
        first = self.centre + cmath.rect(self.radius, self.start)
        return _swept(self.centre, first, self.sweep)

    def moved(self, scale: float, shift: complex) -> Self:
        centre = self.centre * scale + shift
        return replace(self, centre=centre, radius=self.radius * scale)


@dataclass(frozen=True, eq=False)
class Point(Item):
    """A place for CAD to snap to. It has no ink: its mark is drawn by other items."""

    at: complex

    def outline(self) -> Complexes:
        return np.array([self.at], complex)

    def moved(self, scale: float, shift: complex) -> Self:
        return replace(self, at=self.at * scale + shift)


@dataclass(frozen=True, eq=False)
class Text(Item):
    """One line of plain text. ``at`` is on its baseline; ``height`` is a capital's."""

    at: complex
    text: str
    height: float
    _: KW_ONLY
    align: Align = "left"
    angle: float = 0.0
    runs: tuple[str, ...] = ()
    """The text as it is best set: on the line and as a subscript, in turn.

    For "A0*" it is ("A", "0", "*"). Empty where there is no subscript.
    """

    def outline(self) -> Complexes:
        """Text has no strokes, so this is a single point."""
        return np.array([self.at], complex)

    def moved(self, scale: float, shift: complex) -> Self:
        return replace(self, at=self.at * scale + shift, height=self.height * scale)


@dataclass(frozen=True, eq=False)
class Dimension:
    """The distance of two points, on a line through ``foot``, as ``items`` draw it."""

    start: complex
    end: complex
    foot: complex
    decimals: int
    items: tuple[Item, ...]


@dataclass(frozen=True, eq=False)
class Prism:
    """A flat shape, raised from z = ``bottom`` to ``top``.

    Its polylines are closed, and run either way round. The holes lie inside the
    outline, and touch neither it nor each other.
    """

    outline: Polyline | Circle
    holes: tuple[Polyline | Circle, ...] = ()
    _: KW_ONLY
    bottom: float
    top: float

    def moved(self, scale: float, shift: complex) -> Self:
        return replace(
            self,
            outline=self.outline.moved(scale, shift),
            holes=tuple(hole.moved(scale, shift) for hole in self.holes),
            bottom=self.bottom * scale,
            top=self.top * scale,
        )


@dataclass(frozen=True, eq=False)
class Solid:
    """One body: the union of its prisms, which may touch or overlap."""

    name: str
    prisms: tuple[Prism, ...]

    def moved(self, scale: float, shift: complex) -> Self:
        """The solid scaled about the origin, also in z, and then shifted."""
        prisms = tuple(prism.moved(scale, shift) for prism in self.prisms)
        return replace(self, prisms=prisms)


def _swept(centre: complex, start: complex, sweep: float) -> Complexes:
    count = max(9, math.ceil(abs(sweep) * _POINTS_PER_RADIAN))
    angles = np.linspace(0, sweep, count)
    return np.asarray(centre + (start - centre) * np.exp(1j * angles))
