"""A path generator, with the points asked for and how far it misses each."""

import math
from collections.abc import Sequence

import numpy as np

from geomlink.drawing.figures.synthesis.sizes import Grid, draw_sizes, frame_of
from geomlink.drawing.figures.synthesis.solution import solution_figure
from geomlink.drawing.items import Line, Polyline
from geomlink.drawing.layout.figure import Figure
from geomlink.drawing.layout.graph import graph
from geomlink.drawing.scene.page import Page
from geomlink.drawing.symbols.points import cross
from geomlink.geometry.tolerance import TOLERANCE
from geomlink.geometry.vectors import Complexes
from geomlink.synthesis.path.rating import nearest_places
from geomlink.synthesis.path.workings import PathWorkings
from geomlink.synthesis.solution import Solution

_MOST_CROSSES = 60
_EXACT = 100 * TOLERANCE
"""Misses below this, over the path's size, are the fit's noise and get no graph."""


def path_figure(
    workings: PathWorkings,
    solution: Solution,
    solutions: Sequence[Solution],
    page: Page | None,
) -> Figure:
    goal = workings.goal
    shown, detail = goal.points, math.inf
    # An animation is of one linkage.
    compares = workings.is_grown and len(solutions) > 1 and not (page and page.animate)
    if compares:
        grid = Grid.beside(frame_of(solution, goal), len(solutions))
        shown, detail = np.append(shown, grid.frame.corners), grid.detail
    figure = solution_figure(
        solution,
        page,
        with_ghosts=False,
        with_circles=not workings.is_grown,
        targets=shown,
        detail=detail,
    )
    if compares:
        draw_sizes(figure, grid, goal, solutions, solution)
    # A cognate traces the curve of the solution that it came from, and misses alike.
    fit = next((each for each in solutions if solution in each.cognates), solution)
    reached = nearest_places(goal, fit.mechanism, fit.inputs)
    if workings.is_grown and len(goal.points) > _MOST_CROSSES:
        # So many crosses would hide the path that they lie on.
        figure.add("earlier", Polyline(goal.points, closed=goal.closed))
        figure.key("earlier", "the curve asked for")
    else:
        _draw_targets(figure, goal.points, reached)

    rms = figure.length(fit.error, 3)
    largest = figure.length(fit.largest_error, 3)
    warning = "THE FIT IS POOR. " if fit.poor else ""
    chamfer = figure.length(fit.chamfer or 0, 3)
    figure.note(
        f"{warning}It misses by {rms} RMS, and by {largest} at most. "
        f"Its chamfer distance is {chamfer}."
    )
    if fit.largest_error > _EXACT * goal.size:
        numbers = np.arange(1.0, len(reached) + 1)
        misses = np.abs(reached - goal.points)
        title = f"Miss of each point, {figure.units}"
        plot = graph(figure.style, numbers, misses, title=title, along="point")
        figure.tables.append(plot)
    return figure


def _draw_targets(figure: Figure, targets: Complexes, reached: Complexes) -> None:
    """Of many points, the crosses are smaller and only about eight have numbers."""
    count = len(targets)
    size = 1.0 if count < _MOST_CROSSES else 0.4
    every = count // 8 + 1 if count > 12 else 1
    pairs = zip(targets.tolist(), reached.tolist(), strict=True)
    for index, (target, place) in enumerate(pairs):
        cross(figure, "target", target, size=size)
        if abs(place - target) > 0.05 * figure.mm:
            figure.add("miss", Line(target, place))
            figure.key("miss", "the miss of each")
        if index % every == 0:
            number = str(index + 1)
            figure.label(number, target, pen="target", size="note", optional=index > 0)
    figure.key("target", "the points asked for", "cross")
