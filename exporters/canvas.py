"""Scenes as SVG documents, for the SVG and the HTML exporter."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

import numpy as np
from svgwrite import Drawing
from svgwrite.container import Group

from geomlink.drawing.items import Item, Polyline
from geomlink.drawing.plugin import (
    Animation,
    InputError,
    Markup,
    Scene,
    note,
    printable,
)

from .splines import splines_of

if TYPE_CHECKING:
    from scipy.interpolate import BSpline

SCREEN_DIGITS = 2
"""Decimals of a millimetre in an animation, which repeats every number many times."""

_INKSCAPE = "http://www.inkscape.org/namespaces/inkscape"


def animation_of(scene: Scene, kind: str) -> Animation:
    """The scene in motion, with a note on what that leaves out."""
    if scene.animation is None:
        raise InputError(f"{kind} needs a drawing that geomlink composed")
    left_out = []
    if scene.layout:
        left_out.append("the sheet")
    if scene.dimensions:
        left_out.append("the dimensions")
    if left_out:
        note(f"{kind} shows the figure alone, without {' and '.join(left_out)}.")
    return scene.animation()


class Canvas(Markup):
    """A page of SVG, with the scene's sheet if it has one."""

    def __init__(self, scene: Scene, digits: int | None = None) -> None:
        page = scene.page() if scene.layout else scene
        # A page with fine pens needs more decimals.
        factor = page.scale * page.millimetres
        needed = 4 - math.floor(math.log10(page.pen_unit * factor))
        super().__init__(page, digits or max(4, needed))
        size = (page.high - page.low) * factor
        width, height = self.number(size.real), self.number(size.imag)
        self.svg = Drawing(
            size=(f"{width}mm", f"{height}mm"),
            viewBox=f"0 0 {width} {height}",
            debug=False,
        )
        self.svg.update(self.STYLE)
        self.svg["xmlns:inkscape"] = _INKSCAPE
        self.svg["style"] = "background:#fff"

    def document(self) -> Drawing:
        """The whole page."""
        if self.scene.title:
            self.svg.set_desc(title=printable(self.scene.title))
        for number, (name, items) in enumerate(self.scene.by_layer().items(), 1):
            self.fill(self.add_layer(name, number), self.elements_on(name, items))
        return self.svg

    def add_layer(self, name: str, number: int) -> Group:
        """An empty group with a layer's pen, which Inkscape takes for a layer."""
        group = self.svg.add(self.group(name))
        group["id"] = f"layer{number}"
        group["inkscape:groupmode"] = "layer"
        group["inkscape:label"] = printable(name)
        return group

    def group(self, layer: str) -> Group:
        return self.svg.g(**self.layer(layer))

    def elements_on(self, layer: str, items: Iterable[Item]) -> list[Element]:
        """Those of the items that lie on a layer."""
        own = (self.element(item) for item in items if item.layer == layer)
        return [element for element in own if element is not None]

    def fill(self, group: Group, elements: Iterable[Element]) -> None:
        group.elements += map(_Finished, elements)

    def sides(self, polyline: Polyline) -> str:
        splines = splines_of(self.scene, polyline)
        return "".join(map(self._beziers, splines)) or super().sides(polyline)

    def _beziers(self, spline: "BSpline") -> str:
        """Each cubic piece, whose handles are a third of its end slopes long."""
        knots = spline.t[3:-3]
        places = spline(knots) @ [1, 1j]
        slopes = spline(knots, 1) @ [1, 1j]
        thirds = np.diff(knots) / 3
        leaving = places[:-1] + slopes[:-1] * thirds
        arriving = places[1:] - slopes[1:] * thirds
        pieces = zip(leaving, arriving, places[1:], strict=True)
        return "".join("C" + " ".join(map(self.pair, piece)) for piece in pieces)


class _Finished:
    """An element as svgwrite takes a group's members."""

    def __init__(self, element: Element) -> None:
        self._element = element

    def get_xml(self) -> Element:
        return self._element
