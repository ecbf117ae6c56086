"""The parts of a linkage, laid out to be cut."""

from dataclasses import replace

import numpy as np
import shapely

from geomlink.arguments import checked
from geomlink.drawing.figures.compose import compose
from geomlink.drawing.figures.solids import with_solids
from geomlink.drawing.items import Item, Polyline, Text
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.layout.frame import Frame, bounds
from geomlink.drawing.layout.lettering import width_of
from geomlink.drawing.layout.obstacles import boxes_around
from geomlink.drawing.overlays.bodies import cuts_of
from geomlink.drawing.scene.page import Page
from geomlink.drawing.scene.scene import Scene
from geomlink.errors import InputError, note
from geomlink.files.plain import printable
from geomlink.geometry.vectors import Complexes, as_xy
from geomlink.model import values
from geomlink.parts.kit import Kit, shapes_in
from geomlink.parts.nesting import Place, nested
from geomlink.parts.shapes import Shape
from geomlink.parts.solids import solids_of

_LARGEST_STOCK = 1e9
"""Far beyond any use, in any unit. It keeps the nesting's sums finite."""

_NAME_HEIGHT = 0.3
_JOINT_HEIGHT = 0.2
"""In widths."""


@checked
def draw_parts(
    kit: Kit,
    *,
    kerf: float = 0.0,
    stock: tuple[float, float] | None = None,
    page: Page | None = None,
    clearance: float = 0.0,
    arcs: bool = True,
    flat: bool = False,
) -> Scene:
    """The parts laid out to cut, at full size. Each edge moves by half the ``kerf``.

    ``clearance`` widens each hole and slot. Without ``arcs``, every cut is a closed
    polyline of straight lines. If the kit has a thickness, the scene has its solids
    too: stacked as sketched, or laid ``flat`` to be printed.
    """
    shapes = shapes_in(kit)
    values.bounded(kerf, "`kerf`", 0, 0.9 * shapes.hole)
    shapes.check_clearance(clearance)
    if flat and kit.thickness is None:
        raise InputError("`flat` lays out solids, which need `thickness`")
    size = _stock_size(stock) if stock else None
    places, corners = nested(shapes, kerf, size)
    if len(corners) > 1:
        note(
            f"The parts take {len(corners)} pieces of stock, which are drawn side by "
            "side."
        )
    parts = {
        part: cuts_of(shapes, part, *place, kerf, clearance)
        for part, place in places.items()
    }
    boards = [_board(corner, size) for corner in corners] if size else []
    frame = bounds([*boards, *(outline for outline, *_ in parts.values())])

    page = page or Page()
    if not page.sheet and not page.scale:
        page = replace(page, scale=1.0)
    title = f"{kit.mechanism.name or 'Linkage'}: parts"
    figure = Figure(title, kit.mechanism.units, frame, page, with_panel=False)
    figure.add("stock", *boards)
    for part, cuts in parts.items():
        figure.add("cut", *(cuts if arcs else map(_straightened, cuts)))
        labels = _labels(part, shapes.parts[part], places[part], cuts, shapes.width)
        figure.add("engraved", *labels)
    scene = compose(figure)
    if kit.thickness and (flat or kit.levels):
        bodies = solids_of(kit, flat=flat, clearance=clearance)
        scene = with_solids(scene, bodies, kit.mechanism.units)
    if boards and not page.sheet:
        # The page is the stock, so that it can be laid on the cutter's bed as it is.
        factor = figure.millimetres / scene.millimetres
        return replace(scene, low=frame.low * factor, high=frame.high * factor)
    return scene


def _stock_size(stock: tuple[float, float]) -> complex:
    width, height = (
        values.bounded(side, "`stock`", 1 / _LARGEST_STOCK, _LARGEST_STOCK)
        for side in values.pair(stock, "`stock`")
    )
    return complex(width, height)


def _board(corner: complex, size: complex) -> Polyline:
    return Polyline(Frame(corner, corner + size).corners, closed=True)


def _straightened(cut: Item) -> Polyline:
    return Polyline(cut.outline()[:-1], closed=True)


def _labels(
    name: str, shape: Shape, place: Place, cuts: list[Item], width: float
) -> list[Text]:
    """The part's name, and beside each hole and slot that of its joint."""
    shift, turn = place
    joints = dict(shape.holes)
    for slot, ends in shape.slots.items():
        joints.setdefault(shape.riders[slot][0], sum(ends) / 2)
    surface = _Surface(cuts, width)
    labels = [
        surface.engrave(joint, _JOINT_HEIGHT * width, shift + turn * at)
        for joint, at in joints.items()
    ]
    return [surface.engrave(name, _NAME_HEIGHT * width), *labels]


class _Surface:
    """The material of a part that has no lettering yet."""

    def __init__(self, cuts: list[Item], width: float) -> None:
        outer, *openings = (shapely.Polygon(as_xy(cut.outline())) for cut in cuts)
        self.free = outer.difference(shapely.union_all(openings))
        self.width = width
        self.middle = complex(*outer.centroid.coords[0])
        left, bottom, right, top = outer.bounds
        self.half = complex(right - left, top - bottom) / 2
        self.centre = complex(left, bottom) + self.half

    def engrave(self, text: str, tallest: float, near: complex | None = None) -> Text:
        """As large as fits, and as close as can be to a place or else to the middle."""
        text = printable(text)[:40]
        is_joint = near is not None
        if near is None:
            near = self.middle
            grid = _grid(self.centre, self.half)
        else:
            grid = _grid(near, self.width * (1 + 0.5j))
        # Rounded, so that the last digit does not choose between symmetric places.
        grid = grid[np.argsort(np.round(abs(grid - near) / tallest, 6), kind="stable")]
        shapely.prepare(self.free)
        grid = grid[shapely.contains_xy(self.free, grid.real, grid.imag)]
        if not grid.size:
            grid = np.array([near])
        # A joint's name had better be small than far from its hole.
        reach = abs(grid[0] - near) + tallest if is_joint else np.inf
        spot = shapely.Point(near.real, near.imag)

        for height in tallest * 0.8 ** np.arange(24):
            half = complex(width_of(text, height) / 2 + 0.2 * height, 0.8 * height)
            boxes = boxes_around(grid, half)
            fits = shapely.distance(spot, boxes) <= reach
            fits[fits] = shapely.contains(self.free, boxes[fits])
            if fits.any():
                break
        best = np.argmax(fits)
        self.free = self.free.difference(boxes[best])
        at = complex(grid[best] - 0.42j * height)
        return Text(at, text, float(height), align="centre")


def _grid(centre: complex, half: complex) -> Complexes:
    across = half.real * np.linspace(-1, 1, 41)
    up = half.imag * np.linspace(-1, 1, 21)
    return np.asarray(centre + across + 1j * up[:, None]).ravel()
