"""Composing a scene: items by the name of their pen, labels placed last, and a panel of words."""

import cmath
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np

from geomlink.drawing import panel
from geomlink.drawing.frame import Frame
from geomlink.drawing.items import Circle, Item, Line, Pen, Point, Polyline, Text
from geomlink.drawing.labels import Label, place, text_box
from geomlink.drawing.lettering import shortened
from geomlink.drawing.page import Page, natural_scale, scale_text
from geomlink.drawing.scene import Scene
from geomlink.drawing.style import LAYER_OF, LAYERS, load_style
from geomlink.drawing.subject import Subject
from geomlink.files.plain import figures, round_up
from geomlink.files.units import METRES
from geomlink.geometry.vectors import Value, unit

_SPAN = 150.0
"""The longer side of a figure, in the millimetres that its pens and text are given in."""

MARGIN = 12.0


@dataclass(frozen=True)
class Overlay:
    """Something to draw once the frame is known, and the points that it would like inside."""

    paint: Callable[["Figure"], None]
    wishes: Sequence[tuple[Value, float]] = field(default_factory=list)
    """Groups of points, each with the factor by which the frame may grow to hold it."""


class Figure:
    def __init__(self, title: str, units: str, frame: Frame, page: Page | None = None) -> None:
        self.title, self.units, self.page = title, units, page or Page()
        self.style = load_style(self.page.style)
        self.millimetres = 1000 * METRES[units]
        self.scale = self.page.scale or natural_scale(frame.extent * self.millimetres)
        self.mm = frame.extent / _SPAN
        """The length in the mechanism's units of a pen's millimetre."""
        self.frame = frame.padded(MARGIN * self.mm)
        self.items: list[Item] = []
        self.labels: list[Label] = []
        self.notes: list[panel.Block] = []
        self.legend: dict[tuple[str, str], panel.Block] = {}
        self.tables: list[panel.Block] = []
        self._said: set[str] = set()

    def first_time(self, what: str) -> bool:
        """True once for each thing that several overlays would draw."""
        fresh = what not in self._said
        self._said.add(what)
        return fresh

    @contextmanager
    def moving(self, subject: Subject) -> Iterator[None]:
        yield

    def add(self, pen: str, *items: Item, layer: str | None = None) -> None:
        self.items += [self._penned(item, pen, layer) for item in items]

    def _penned(self, item: Item, pen: str, layer: str | None = None) -> Item:
        layer = layer or LAYER_OF[pen]
        own = self.style.pens[pen]
        return replace(item, layer=layer, pen=None if own == self._layer_pen(layer) else own)

    def _layer_pen(self, layer: str) -> Pen:
        return self.style.pens[LAYERS[layer.partition("-")[0]][0]]

    def label(
        self, text: str, *anchors: complex, pen: str = "label", size: str = "label", optional: bool = False
    ) -> None:
        height = self.style.text[size] * self.mm
        ink = replace(self.style.pens["label"], colour=self.style.pens[pen].colour)
        template = Point(0j, layer="LABELS", pen=None if ink == self.style.pens["label"] else ink)
        self.labels.append(Label(shortened(text, height, 70 * self.mm), anchors, height, template, optional))

    def note(self, text: str, *, lead: str = "") -> None:
        self.notes.append(panel.paragraph(text, self.style.text["note"], lead=lead, after=0.8 if lead else 1.4))

    def key(self, pen: str, text: str, symbol: str = "line") -> None:
        self.legend[pen, text] = panel.legend_entry(self.style, pen, text, symbol)

    def table(self, rows: Sequence[Sequence[str]]) -> None:
        self.tables += panel.table(self.style, rows)

    def length(self, value: float, digits: int = 5) -> str:
        return f"{figures(value, digits)}\u00a0{self.units}"

    def arrow(self, pen: str, tail: complex, head: complex, *, layer: str | None = None) -> None:
        length = min(2.6 * self.mm, 0.6 * abs(head - tail))
        if length > 0.1 * self.mm:
            self.add(pen, Line(tail, head - length * unit(head - tail)), layer=layer)
            self.arrowhead(pen, head, length * unit(head - tail), layer=layer)

    def arrowhead(self, pen: str, tip: complex, along: complex, *, layer: str | None = None) -> None:
        corners = tip - along * np.array([0, 1 + 0.24j, 1 - 0.24j])
        self.add(pen, Polyline(corners, closed=True, filled=True), layer=layer)

    def cross(self, pen: str, at: complex, *, size: float = 1.6, angle: float = 0.0, layer: str | None = None) -> None:
        arm = cmath.rect(size * self.mm, angle)
        self.add(pen, Line(at - arm, at + arm), Line(at - 1j * arm, at + 1j * arm), layer=layer)

    def mark(self, pen: str, at: complex, name: str, *, seen_from: complex, layer: str | None = None) -> bool:
        """A named point to snap to or, if it lies outside the frame, an arrow toward it. True if inside."""
        if not self.frame.holds(at):
            self.point_out(pen, seen_from, at - seen_from, f"to {name}", layer=layer)
            return False
        self.add(pen, Point(at, tag=name), Circle(at, 0.5 * self.mm, filled=True), layer=layer)
        self.cross(pen, at, layer=layer)
        self.label(name, at, pen=pen)
        return True

    def point_out(self, pen: str, start: complex, direction: complex, text: str, *, layer: str | None = None) -> None:
        """An arrow at the edge of the frame, on the ray from ``start``."""
        start = start if self.frame.holds(start) else self.frame.centre
        for ray in self.frame.chord(start, direction, 0):
            self.arrow(pen, ray.end - 8 * self.mm * unit(direction), ray.end, layer=layer)
            self.label(text, *(ray.end - n * self.mm * unit(direction) for n in (4, 7, 1)), pen=pen, size="note")

    def scene(self) -> Scene:
        items = [*self.items, *self._placed_labels()]
        drawn = bounds(items)
        words = self._beside(drawn)
        whole = bounds([*items, *words]).padded(5 * self.mm)
        return Scene(
            title=self.title,
            units=self.units,
            millimetres=self.millimetres,
            items=(*items, *words),
            layers=self._layers([*items, *words]),
            low=whole.low,
            high=whole.high,
            pen_unit=self.mm,
            scale=self.scale,
        )

    def _placed_labels(self) -> list[Item]:
        widths = [(item.pen or self._layer_pen(item.layer)).width for item in self.items]
        drawn = [(item, 3 + 14 * width if width else 0.0) for item, width in zip(self.items, widths, strict=True)]
        return [
            replace(item, layer=label.template.layer, pen=label.template.pen)
            for label, items in place(self.labels, drawn, self.mm)
            for item in items
        ]

    def _blocks(self) -> list[panel.Block]:
        heading = [panel.paragraph(self.title, self.style.text["title"], after=2)] if self.title else []
        space = [panel.Block(2, [])]
        return [*heading, *self.notes, *space, *self.legend.values(), *space, *self.tables, self._scale_bar()]

    def _scale_bar(self) -> panel.Block:
        """A bar stays true when the picture is resized, which a stated scale does not."""
        length, height = round_up(14 * self.mm), self.style.text["note"]
        width = length / self.mm
        bar = Polyline(np.array([-1.2j, -2.6j, width - 2.6j, width - 1.2j]), pen=self.style.pens["ground"])
        return panel.Block(
            5, [bar, Text(width + 2 - 2.8j, f"{figures(length)} {self.units}, at {scale_text(self.scale)}", height)]
        )

    def _beside(self, drawn: Frame) -> list[Item]:
        """The panel: under a wide figure, and to the right of any other."""
        blocks, size = self._blocks(), drawn.size / self.mm
        total = sum(block.height for block in blocks)
        if size.real > 2 * size.imag and total < 130:
            corner, height = complex(0, -8), total / 2 + 6 if total > 36 else total
        else:
            columns = int(np.ceil(total / max(size.imag, 190)))
            corner, height = size + 9, total if columns == 1 else max(size.imag, total / columns + 10)
        return [replace(item.moved(self.mm, drawn.low), layer="LABELS") for item in panel.flow(blocks, corner, height)]

    def _layers(self, items: Iterable[Item]) -> dict[str, Pen]:
        order = list(LAYERS)
        used = sorted(dict.fromkeys(item.layer for item in items), key=lambda name: order.index(name.partition("-")[0]))
        return {layer: self._layer_pen(layer) for layer in used}


def bounds(items: Iterable[Item]) -> Frame:
    return Frame.around(np.concatenate([text_box(i) if isinstance(i, Text) else i.outline() for i in items]))
