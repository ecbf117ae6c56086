"""The lines, arcs, ellipses, polylines and splines of a DXF, as seen from above."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
from ezdxf.document import Drawing
from ezdxf.entities.arc import Arc
from ezdxf.entities.circle import Circle
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.ellipse import Ellipse
from ezdxf.entities.line import Line
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.spline import Spline
from ezdxf.lldxf.const import VTX_SPLINE_FRAME_CONTROL_POINT
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Matrix44, Vec3
from scipy.interpolate import BSpline, make_interp_spline

from geomlink.files.plain import figures
from geomlink.geometry.tolerance import CLOSURE, TOLERANCE
from geomlink.geometry.vectors import Complexes, Floats, as_complex, as_xy
from geomlink.model.units import METRES
from geomlink.numerics.interpolation import RUN, way_along, without_repeats
from geomlink.readers.curves.strands import Strand, gathered, traced
from geomlink.readers.dxf.blocks import Expansion
from geomlink.readers.dxf.model_space import metres_of
from geomlink.readers.dxf.reading import read_with

Place = Callable[[Vec3], complex]
"""From an entity's coordinates to the sketch's."""


def strands_in_dxf(path: Path, units: str) -> list[Strand]:
    return read_with(path, partial(_strands, units))


def _strands(units: str, document: Drawing, remarks: list[str]) -> list[Strand]:
    metres = metres_of(document)
    scale = metres / METRES[units] if metres else 1.0
    if not metres:
        remarks.append(f"it states no units, so its numbers were taken as {units}.")
    elif scale != 1:
        remarks.append(
            f"one of its units is {figures(scale)} {units}, so it was scaled by that."
        )
    return gathered(_shown(document, Matrix44.scale(scale)))


def _shown(document: Drawing, scaling: Matrix44) -> Iterator[Strand]:
    for entity, placing in Expansion(document).entities():
        if not placing.hidden_by:
            runs = _runs(entity, partial(_flat, placing.matrix @ scaling))
            yield Strand(runs, f"on layer {decode_dxf_unicode(placing.layer)}")


def _flat(matrix: Matrix44, point: Vec3) -> complex:
    placed = matrix.transform(point)
    return complex(placed.x, placed.y)


def _runs(entity: DXFEntity, place: Place) -> list[Complexes]:
    dxf = entity.dxf
    match entity:
        case Line():
            return [np.array([place(dxf.start), place(dxf.end)])]
        case Circle():
            ocs = entity.ocs()
            axes = ocs.ux * abs(dxf.radius), ocs.uy * abs(dxf.radius)
            ends = (
                (dxf.start_angle, dxf.end_angle) if isinstance(entity, Arc) else (0, 0)
            )
            start, end = map(math.radians, ends)
            return [_conic(place, ocs.to_wcs(dxf.center), axes, start, end)]
        case Ellipse():
            axes = dxf.major_axis, entity.minor_axis
            return [_conic(place, dxf.center, axes, dxf.start_param, dxf.end_param)]
        case LWPolyline():
            bulges = [bulge for (bulge,) in entity.get_points("b")]
            return _polyline(entity, place, list(entity.vertices_in_wcs()), bulges)
        case Polyline() if entity.is_2d_polyline or entity.is_3d_polyline:
            # A smoothed polyline also keeps its frame, which does not show.
            shown = [
                (point, vertex.dxf.bulge)
                for point, vertex in zip(
                    entity.points_in_wcs(), entity.vertices, strict=True
                )
                if not vertex.dxf.flags & VTX_SPLINE_FRAME_CONTROL_POINT
            ]
            corners = [point for point, _ in shown]
            return _polyline(entity, place, corners, [bulge for _, bulge in shown])
        case Spline():
            return _spline(entity, place)
    return []


def _conic(
    place: Place, centre: Vec3, axes: tuple[Vec3, Vec3], start: float, end: float
) -> Complexes:
    """centre + a·cos t + b·sin t, which keeps its form however a block is stretched."""
    middle = place(centre)
    first, second = (place(centre + axis) - middle for axis in axes)
    sweep = (end - start) % math.tau
    if sweep < CLOSURE:
        sweep = math.tau

    def trace(shares: Floats) -> Complexes:
        angles = start + sweep * shares
        return np.asarray(middle + first * np.cos(angles) + second * np.sin(angles))

    return traced(trace)


def _polyline(
    entity: LWPolyline | Polyline,
    place: Place,
    corners: list[Vec3],
    bulges: list[float],
) -> list[Complexes]:
    if entity.is_closed:
        corners = corners + corners[:1]
    normal = entity.ocs().uz
    runs = []
    for (start, end), bulge in zip(pairwise(corners), bulges, strict=False):
        ends = np.array([place(start), place(end)])
        if abs(bulge) < TOLERANCE:
            runs.append(ends)
        else:
            left = place(start + normal.cross(end - start)) - ends[0]
            runs.append(traced(partial(_bulged, ends, left, 4 * math.atan(bulge))))
    return runs


def _bulged(ends: Complexes, left: complex, sweep: float, shares: Floats) -> Complexes:
    """An arc on its chord. Its centre is not used: a flat arc's is too far away."""
    arc = np.expm1(1j * sweep * shares) / np.expm1(1j * sweep)
    return np.asarray(ends[0] + (ends[1] - ends[0]) * arc.real + left * arc.imag)


def _spline(entity: Spline, place: Place) -> list[Complexes]:
    """One run from each knot at which the curvature may jump to the next."""
    if entity.closed and not len(entity.control_points):
        return [_closed_fit(np.array([place(Vec3(at)) for at in entity.fit_points]))]
    tool = entity.construction_tool()
    degree = tool.degree
    points = np.array([place(point) for point in tool.control_points])
    weights = np.array(tool.weights() or np.ones(len(points)))
    knots = np.array(tool.knots())
    # A rational spline is a plain one in homogeneous coordinates.
    lifted = np.column_stack([as_xy(points * weights), weights])
    spline = BSpline(knots, lifted, degree)

    def trace(start: float, end: float, shares: Floats) -> Complexes:
        values = spline(start + (end - start) * shares)
        return np.asarray(as_complex(values) / values[:, 2])

    distinct, counts = np.unique(knots, return_counts=True)
    first, last = knots[degree], knots[len(points)]
    is_break = (counts >= degree - 1) & (distinct > first) & (distinct < last)
    runs = []
    for start, end in pairwise([first, *distinct[is_break], last]):
        piece = partial(trace, start, end)
        spans = np.count_nonzero((distinct > start) & (distinct <= end))
        if degree == 1:
            runs.append(piece(np.array([0.0, 1.0])))
        else:
            runs.append(traced(piece, max(RUN, int(spans))))
    return runs


def _closed_fit(points: Complexes) -> Complexes:
    """The periodic cubic by chord length. ezdxf would leave it open."""
    nodes = without_repeats(np.append(points, points[0]))
    way = way_along(nodes)
    spline = make_interp_spline(way / way[-1], as_xy(nodes), 3, bc_type="periodic")
    return traced(lambda shares: as_complex(spline(shares)), max(RUN, len(nodes)))
