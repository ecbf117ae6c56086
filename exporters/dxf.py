"""DXF: model space at full size, in the mechanism's own coordinates."""

import io
import math
import re
from functools import cache
from typing import Any

import ezdxf
from ezdxf import colors
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Layout
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from geomlink.drawing.items import Arc, Circle, Item, Line, Pen, Point, Polyline, Text
from geomlink.drawing.scene import Scene
from geomlink.files.dxf import APPLICATION, stored
from geomlink.files.plain import printable

_INSUNITS = {"in": 1, "mm": 4, "cm": 5, "m": 6}
_ALIGN = {"left": TextEntityAlignment.LEFT, "centre": TextEntityAlignment.CENTER, "right": TextEntityAlignment.RIGHT}
_TEXT_STYLE = "GEOMLINK"


def export(scene: Scene) -> bytes:
    # This switch fixes the dates and GUIDs, so that the same input gives the same bytes.
    options: Any = ezdxf.options  # type: ignore[attr-defined]
    before, options.write_fixed_meta_data_for_testing = options.write_fixed_meta_data_for_testing, True
    try:
        document = _Writer(scene).document
        # ezdxf would add the classes in the order of a set.
        for kind in sorted(document.entitydb.dxf_types_in_use()):
            document.classes.add_class(kind)
        stream = io.StringIO()
        document.write(stream)
    finally:
        options.write_fixed_meta_data_for_testing = before
    return document.encode(stream.getvalue())


def literal(text: str) -> str:
    """Text that no DXF reader takes for a code such as %%d, ^J or \\U+00B0."""
    text = re.sub("%{2,}", lambda run: "%%%" * len(run[0]), printable(text))
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text.replace("^", "^ "))


class _Writer:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.document: Drawing = new("R2010", units=_INSUNITS[scene.units])
        self.document.styles.add(_TEXT_STYLE, font="arial.ttf")
        self.document.appids.add(APPLICATION)
        self.linetypes: dict[tuple[float, ...], str] = {(): "Continuous"}
        self.layers: dict[str, str] = {}
        for name, pen in scene.layers.items():
            self._add_layer(name, pen)
        self._draw(self.document.modelspace(), scene.by_layer())
        self._set_view()

    def _add_layer(self, name: str, pen: Pen) -> None:
        legal = base = re.sub(r'[<>/\\":;?*|=`,]', "_", printable(name))[:200].strip()
        count = 1
        while legal in self.document.layers:
            count += 1
            legal = f"{base}_{count}"
        self.layers[name] = legal
        self.document.layers.new(legal, self._stroke(pen))

    def _stroke(self, pen: Pen) -> dict[str, Any]:
        if pen.dash not in self.linetypes:
            name = self.linetypes[pen.dash] = f"GEOMLINK{len(self.linetypes)}"
            pattern = [length * self.scene.pen_unit * (-1) ** n for n, length in enumerate(pen.dash)]
            self.document.linetypes.add(name, [sum(map(abs, pattern)), *pattern])
        weight = min(VALID_DXF_LINEWEIGHTS, key=lambda weight: abs(weight - 100 * pen.width))
        return {**_colour(pen.colour), "linetype": self.linetypes[pen.dash], "lineweight": weight}

    def _draw(self, space: Layout, layers: dict[str, list[Item]]) -> None:
        items = [item for layer in layers.values() for item in layer]
        # Shading goes first, since many viewers ignore its transparency.
        for item in items:
            if item.filled:
                self._fill(space, item)
        for item in items:
            if self.scene.pen(item).width or not item.filled:
                self._entity(space, item)

    def _fill(self, space: Layout, item: Item) -> None:
        pen = self.scene.pen(item)
        # White stands for bare paper, and CAD's paper may be black.
        if pen.tint == "#ffffff":
            return
        colour = _colour(pen.tint)
        hatch = space.add_hatch(colour["color"], {"layer": self.layers[item.layer], **colour})
        hatch.paths.add_polyline_path(_vertices(item))
        if pen.tint != pen.colour:
            hatch.transparency = 0.6

    def _entity(self, space: Layout, item: Item) -> None:
        attributes = {"layer": self.layers[item.layer], **(self._stroke(item.pen) if item.pen else {})}
        entity: Any
        match item:
            case Line():
                entity = space.add_line(_xy(item.start), _xy(item.end), attributes)
            case Polyline():
                entity = space.add_lwpolyline(
                    _vertices(item), "xyb", close=item.closed, dxfattribs={**attributes, "flags": 128}
                )
            case Circle():
                entity = space.add_circle(_xy(item.centre), item.radius, attributes)
            case Arc():
                start, end = math.degrees(item.start), math.degrees(item.start + item.sweep)
                entity = space.add_arc(_xy(item.centre), item.radius, start % 360, end % 360, dxfattribs=attributes)
            case Point():
                entity = space.add_point(_xy(item.at), attributes)
            case Text():
                attributes |= {"style": _TEXT_STYLE, "height": item.height, "rotation": math.degrees(item.angle)}
                entity = space.add_text(literal(item.text), dxfattribs=attributes).set_placement(
                    _xy(item.at), align=_ALIGN[item.align]
                )
        if item.tag:
            entity.set_xdata(APPLICATION, stored(item.tag))

    def _set_view(self) -> None:
        scene, header = self.scene, self.document.header
        low, high, size = (*_xy(scene.low), 0), (*_xy(scene.high), 0), scene.high - scene.low
        self.document.modelspace().reset_extents(low, high)
        self.document.modelspace().reset_limits(low[:2], high[:2])
        header["$EXTMIN"], header["$EXTMAX"] = low, high
        header["$MEASUREMENT"], header["$LWDISPLAY"] = int(scene.units != "in"), 1
        self.document.set_modelspace_vport(max(size.imag, size.real / 1.4), _xy(scene.low + size / 2))


def _xy(point: complex) -> tuple[float, float]:
    return float(point.real), float(point.imag)


def _vertices(item: Item) -> list[tuple[float, float, float]]:
    if isinstance(item, Circle):
        return [(*_xy(item.centre + side * item.radius), 1.0) for side in (1, -1)]
    assert isinstance(item, Polyline)
    return [
        (*_xy(point), bulge) for point, bulge in zip(item.points, item.bulges or [0.0] * len(item.points), strict=True)
    ]


@cache
def _colour(colour: str) -> dict[str, Any]:
    """The true colour and its nearest index. Black is index 7, which CAD shows as white on a dark screen."""
    red, green, blue = bytes.fromhex(colour[1:])
    if not red + green + blue:
        return {"color": 7}
    index = min(range(8, 255), key=lambda n: math.dist(colors.aci2rgb(n), (red, green, blue)))
    return {"color": index, "true_color": colors.rgb2int((red, green, blue))}
