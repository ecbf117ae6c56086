"""The paths of the traced points. They set the frame, so they come before it."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from geomlink.analysis.paths import path_of
from geomlink.drawing.items import Polyline
from geomlink.drawing.layout.figure import Figure
from geomlink.errors import listing
from geomlink.geometry.vectors import Complexes
from geomlink.model.mechanism import Mechanism, linkage_of


class Path(NamedTuple):
    vertices: Complexes
    closed: bool


def traced_paths(
    mechanism: Mechanism,
    *,
    whole_circuit: bool,
    within: tuple[float, float] | None = None,
    error: float | None = None,
) -> dict[str, Path]:
    trace = partial(
        path_of, mechanism, whole_circuit=whole_circuit, within=within, error=error
    )
    return {point: Path(*trace(point)) for point in linkage_of(mechanism).traced}


def draw_paths(figure: Figure, paths: Mapping[str, Path]) -> None:
    for vertices, closed in paths.values():
        # A fixed point's path is that point.
        if len(vertices) > 1:
            figure.add("path", Polyline(vertices, closed=closed))
    if paths:
        figure.key("path", f"path of {listing(paths)}")
