"""The best linkage of each size, side by side, and their error against their size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from geomlink.document.layers import INSETS
from geomlink.drawing.items import Polyline, Text
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.layout.fitting import DETAIL
from geomlink.drawing.layout.frame import Frame
from geomlink.drawing.layout.graph import graph
from geomlink.drawing.overlays.paths import draw_paths, traced_paths
from geomlink.drawing.subject import Subject
from geomlink.drawing.symbols.linkage import extent_of, unnamed_linkage
from geomlink.synthesis.path.goal import Goal
from geomlink.synthesis.solution import Solution

_FINE_PEN = 0.5
"""The pens and symbols of a small view, over those of the figure."""
_CELL = 52
_CAPTION = 4.5
"""Millimetres."""


@dataclass(frozen=True)
class Grid:
    """Square cells, from left to right and then down."""

    corner: complex
    """The upper left."""
    cell: float
    columns: int
    rows: int

    @staticmethod
    def beside(main: Frame, count: int) -> "Grid":
        rows = math.ceil(math.sqrt(count))
        cell = main.extent * max(1 / rows, 0.33)
        corner = complex(main.high.real + 0.12 * main.extent, main.centre.imag)
        return Grid(corner + 0.5j * rows * cell, cell, math.ceil(count / rows), rows)

    @property
    def frame(self) -> Frame:
        across = self.cell * complex(self.columns, -self.rows)
        return Frame.around([self.corner, self.corner + across])

    @property
    def detail(self) -> float:
        """That at which a figure is large enough for each cell to be read."""
        return DETAIL * self.cell / _CELL

    def __getitem__(self, number: int) -> Frame:
        row, column = divmod(number, self.columns)
        low = self.corner + self.cell * complex(column, -row - 1)
        return Frame(low, low + self.cell * (1 + 1j))


def frame_of(solution: Solution, goal: Goal) -> Frame:
    mechanism = solution.mechanism
    pose = Subject.of(mechanism, mechanism.sketch_input).pose
    paths = traced_paths(mechanism, whole_circuit=False).values()
    curves = [goal.points, *(path.vertices for path in paths)]
    return Frame.around(np.concatenate([extent_of(mechanism, pose), *curves]))


def draw_sizes(
    figure: Figure,
    grid: Grid,
    goal: Goal,
    solutions: Sequence[Solution],
    shown: Solution,
) -> None:
    """Like insets they are no part of the geometry, so an animation has none."""
    by_size = sorted(solutions, key=lambda solution: solution.joints)
    with figure.role(moves=True):
        for place, solution in enumerate(by_size):
            cell = grid[place].padded(-0.6 * figure.mm)
            _draw_small(figure, cell, goal, solution)
            error = figure.length(solution.error, 2)
            words = f"{solution.joints} joints: {error}"
            height = min(figure.style.text["note"] * figure.mm, cell.extent / 18)
            caption = Text(cell.low + 1.3 * figure.mm * (1 + 1j), words, height)
            figure.add("label", caption, layer=INSETS)
            pen = "path" if solution is shown else "stock"
            figure.add(pen, Polyline(cell.corners, closed=True), layer=INSETS)
        figure.note(
            "Beside it is the best of each size and its error, at its own scale."
        )
    points = np.array([(each.joints, each.error) for each in by_size]).T
    title = f"Error against size, {figure.units}"
    pitch = math.ceil(np.ptp(points[0]) / 8)
    plot = graph(
        figure.style, *points, title=title, along="joints", marks=points, pitch=pitch
    )
    figure.tables.append(plot)


def _draw_small(figure: Figure, cell: Frame, goal: Goal, solution: Solution) -> None:
    room = Frame(cell.low + 1j * _CAPTION * figure.mm, cell.high).padded(
        -2.5 * figure.mm
    )
    view = frame_of(solution, goal)
    factor = room.size.imag / max(
        view.size.imag, view.size.real * room.size.imag / room.size.real
    )
    small = figure.blank(view)
    small.mm, small.pivot_bases = _FINE_PEN * figure.mm / factor, {}
    mechanism = solution.mechanism
    unnamed_linkage(small, Subject.of(mechanism, mechanism.sketch_input))
    small.add("target", Polyline(goal.points, closed=goal.closed))
    draw_paths(small, traced_paths(mechanism, whole_circuit=False))
    # The stops reach far out, over the caption.
    for item in (each for each in small.items if each.layer != "STOPS"):
        pen = item.pen or figure.style.layer_pen(item.layer)
        pen = replace(pen, width=_FINE_PEN * pen.width)
        placed = item.moved(factor, room.centre - factor * view.centre)
        figure.put(replace(placed, tag=""), pen, INSETS, step=0)
