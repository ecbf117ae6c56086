"""Laying the parts out on shelves, without overlap.

The method is first-fit decreasing height: the parts' boxes go in from the tallest
down, each on the first shelf that has room. A size is width + i·height.
"""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from geomlink.errors import NoSolutionError
from geomlink.files.plain import figures
from geomlink.geometry.tolerance import TOLERANCE
from geomlink.geometry.vectors import as_complex, unit
from geomlink.parts.shapes import Shapes

Place = tuple[complex, complex]
"""A part's point z lies at shift + turn · z."""

_ASPECT = 1.8
"""Without stock, the layout is about this many times as wide as high."""

_BOARD_PITCH = 1.1
"""Boards are drawn side by side, so many of their widths apart."""

_BOTH_WAYS = 1 + 1j


@dataclass(frozen=True)
class _Box:
    """What a part takes up once it is turned."""

    turn: complex
    corner: complex
    """The lower left one."""
    size: complex


@dataclass
class _Shelf:
    board: int
    free: complex
    """The lower left corner of the room that is left."""


class _Shelving:
    def __init__(self, room: complex, gap: float) -> None:
        self.room = room
        self.gap = gap
        self.shelves: list[_Shelf] = []
        self.filled: list[float] = []
        """The height that the shelves take on each board."""

    def put(self, size: complex) -> tuple[int, complex]:
        """The board on which a box goes, and its lower left corner there."""
        shelf = self._shelf_for(size)
        corner = shelf.free
        shelf.free = corner + size.real + self.gap
        return shelf.board, corner

    def _shelf_for(self, size: complex) -> _Shelf:
        for shelf in self.shelves:
            if shelf.free.real + size.real <= self.room.real:
                return shelf
        board = self._board_for(size.imag)
        self.shelves.append(_Shelf(board, 1j * self.filled[board]))
        self.filled[board] += size.imag + self.gap
        return self.shelves[-1]

    def _board_for(self, height: float) -> int:
        for board, filled in enumerate(self.filled):
            if filled + height <= self.room.imag:
                return board
        self.filled.append(0.0)
        return len(self.filled) - 1


def nested(
    shapes: Shapes, kerf: float, stock: complex | None
) -> tuple[dict[str, Place], list[complex]]:
    """Each part's shift and turn, and the corner of each board that is used."""
    gap = 0.25 * shapes.width + kerf
    margin = gap * _BOTH_WAYS
    room = stock - 2 * margin if stock else complex(math.inf, math.inf)
    boxes = {part: _lowest_box(shapes, part, kerf, room) for part in shapes.parts}
    if not stock:
        sizes = [box.size for box in boxes.values()]
        room = complex(_natural_width(sizes, gap), math.inf)

    def tallest_first(part: str) -> tuple[float, float]:
        return -boxes[part].size.imag, -boxes[part].size.real

    pitch = _BOARD_PITCH * stock.real if stock else 0.0
    shelving = _Shelving(room, gap)
    places = {}
    for part in sorted(boxes, key=tallest_first):
        box = boxes[part]
        board, corner = shelving.put(box.size)
        places[part] = board * pitch + margin + corner - box.corner, box.turn

    boards = len(shelving.filled) if stock else 0
    corners = [complex(board * pitch) for board in range(boards)]
    return {part: places[part] for part in shapes.parts}, corners


def _natural_width(sizes: list[complex], gap: float) -> float:
    area = sum((size.real + gap) * (size.imag + gap) for size in sizes)
    widest = max(size.real for size in sizes)
    return max(math.sqrt(_ASPECT * area), widest)


def _lowest_box(shapes: Shapes, part: str, kerf: float, room: complex) -> _Box:
    """Turn a part to be as low as it can be within the room."""
    shape = shapes.parts[part]
    core, radius = shape.bulk(shapes.width)
    radius += kerf / 2
    if shape.edge:
        centres = as_complex(shapely.get_coordinates(core.convex_hull))
        sides = np.concatenate([np.diff(centres), -np.diff(centres)])
    else:
        centres = np.array(shape.centres)
        sides = (centres[:, None] - centres).ravel()
    # A hull is lowest when it lies on a side. To fit, it may have to stand or lean.
    flat = 1 / unit(sides[abs(sides) > TOLERANCE * radius])
    leaning = np.exp(1j * np.radians(np.arange(1, 180)))
    turns = np.concatenate([[1], flat[flat.real >= 0], 1j * flat, leaning])

    places = turns[:, None] * centres
    x, y = places.real, places.imag
    corners = x.min(axis=1) + 1j * y.min(axis=1) - radius * _BOTH_WAYS
    sizes = np.ptp(x, axis=1) + 1j * np.ptp(y, axis=1) + 2 * radius * _BOTH_WAYS
    fits = (sizes.real <= room.real) & (sizes.imag <= room.imag)
    if not fits.any():
        lowest = sizes[np.argmin(sizes.imag)]
        measures = f"{figures(lowest.real, 4)} by {figures(lowest.imag, 4)}"
        raise NoSolutionError(
            f"`stock`: {part} measures {measures} {shapes.mechanism.units}, "
            "and does not fit with a margin"
        )

    # Of heights that differ only by rounding, the first and plainest turn wins.
    heights = np.round(sizes.imag / radius, 6)
    best = np.argmin(np.where(fits, heights, np.inf))
    return _Box(complex(turns[best]), complex(corners[best]), complex(sizes[best]))
