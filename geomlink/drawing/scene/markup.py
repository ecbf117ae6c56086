"""Items as SVG elements: for the SVG exporter, the viewer and the editor alike."""

import math
from collections.abc import Mapping
from importlib import resources
from xml.etree.ElementTree import Element, SubElement

from geomlink.drawing.items import (
    CAP_HEIGHT,
    SUBSCRIPT_DROP,
    SUBSCRIPT_SIZE,
    Arc,
    Circle,
    Item,
    Line,
    Pen,
    Polyline,
    Text,
)
from geomlink.drawing.scene.scene import Scene

_ANCHORS = {"centre": "middle", "right": "end"}


def stage_script() -> str:
    """The JavaScript module that pans and zooms such markup in a browser."""
    return (resources.files(__package__) / "stage.js").read_text(encoding="utf-8")


class Markup:
    """Writes a scene's items in millimetres on the page, to so many decimals.

    SVG's y runs down. It is flipped point by point, since a transform would mirror
    the text too.
    """

    STYLE: Mapping[str, str] = {
        "font-family": "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif",
        "stroke-linecap": "round",
        "stroke-linejoin": "round",
    }
    """The attributes of an element around all the others."""

    def __init__(self, scene: Scene, digits: int) -> None:
        self.scene = scene
        self._format = f".{digits}f"
        self._factor = scene.scale * scene.millimetres
        self._corner = complex(scene.low.real, scene.high.imag)

    def layer(self, name: str) -> dict[str, str]:
        """The attributes of a layer's group, whose stroke its items inherit."""
        return {"fill": "none", **self._stroke(self.scene.layers[name])}

    def element(self, item: Item) -> Element | None:
        """None for an item without ink."""
        pen = self.scene.pen(item)
        paint = self._stroke(pen) if item.pen else {}
        if item.filled:
            paint["fill"] = pen.fill or pen.colour
            if pen.opacity < 1:
                paint["fill-opacity"] = f"{pen.opacity:g}"
        match item:
            case Text():
                return self._text(item, pen)
            case Circle():
                x, y = self._xy(item.centre)
                radius = self._length(item.radius)
                return _element("circle", {"cx": x, "cy": y, "r": radius, **paint})
            case Line():
                ends = *self._xy(item.start), *self._xy(item.end)
                places = dict(zip(("x1", "y1", "x2", "y2"), ends, strict=True))
                return _element("line", places | paint)
            case Arc():
                start, *_, end = item.outline().tolist()
                arc = self._arc_to(end, item.radius, item.sweep)
                return _element("path", {"d": f"M{self.pair(start)}{arc}", **paint})
            case Polyline():
                start = self.pair(item.points[0])
                path = f"M{start}{self.sides(item)}{'Z' * item.closed}"
                return _element("path", {"d": path, **paint})
        return None

    def sides(self, polyline: Polyline) -> str:
        """The path's commands after its first point."""
        if polyline.bulges:
            return "".join(self._side(*segment) for segment in polyline.segments())
        ends = (polyline.outline()[1:] - self._corner) * self._factor
        number = self.number
        return "".join(
            [f"L{number(at.real)},{number(-at.imag)}" for at in ends.tolist()]
        )

    def pair(self, point: complex) -> str:
        return ",".join(self._xy(point))

    def number(self, value: float) -> str:
        text = format(value, self._format).rstrip("0").rstrip(".")
        return "0" if text == "-0" else text

    def _stroke(self, pen: Pen) -> dict[str, str]:
        unit = self.scene.pen_unit
        dashes = [self._length(length * unit) for length in pen.dash]
        return {
            "stroke": pen.colour,
            "stroke-width": self._length(pen.width * unit),
            "stroke-dasharray": " ".join(dashes) or "none",
        }

    def _text(self, text: Text, pen: Pen) -> Element:
        x, y = self._xy(text.at)
        size = text.height / CAP_HEIGHT
        attributes = {"x": x, "y": y, "fill": pen.colour, "stroke": "none"}
        attributes["font-size"] = self._length(size)
        if text.align != "left":
            attributes["text-anchor"] = _ANCHORS[text.align]
        if text.angle:
            angle = round(-math.degrees(text.angle), 3)
            attributes["transform"] = f"rotate({angle},{x},{y})"
        element = _element("text", attributes)
        element.text, *later = text.runs or [text.text]
        # Firefox has no baseline-shift, so each run steps down or back up.
        drop = SUBSCRIPT_DROP * text.height
        small = self._length(SUBSCRIPT_SIZE * size)
        for low, after in zip(later[::2], later[1::2], strict=True):
            lowered = {"dy": self._length(drop), "font-size": small}
            SubElement(element, "tspan", lowered).text = low
            if after:
                SubElement(element, "tspan", dy=self._length(-drop)).text = after
        return element

    def _side(self, start: complex, end: complex, bulge: float) -> str:
        if not bulge:
            return f"L{self.pair(end)}"
        sweep = 4 * math.atan(bulge)
        radius = abs((end - start) / (2 * math.sin(sweep / 2)))
        return self._arc_to(end, radius, sweep)

    def _arc_to(self, end: complex, radius: float, sweep: float) -> str:
        size = self._length(radius)
        large = int(abs(sweep) > math.pi)
        clockwise = int(sweep < 0)
        return f"A{size},{size} 0 {large} {clockwise} {self.pair(end)}"

    def _length(self, length: float) -> str:
        return self.number(length * self._factor)

    def _xy(self, point: complex) -> tuple[str, str]:
        on_page = (point - self._corner) * self._factor
        return self.number(on_page.real), self.number(-on_page.imag)


def _element(tag: str, attributes: dict[str, str]) -> Element:
    """In a fixed order, so that the same drawing gives the same bytes."""
    return Element(tag, dict(sorted(attributes.items())))
