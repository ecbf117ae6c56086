"""The two-sided distance between a path and the curve through the points asked for.

The misses of the points alone would pass a path that also wanders far from them.
"""

import numpy as np
import shapely

from geomlink.analysis.paths import path_of
from geomlink.geometry.vectors import Complexes, Floats, as_xy
from geomlink.model.mechanism import Mechanism, linkage_of
from geomlink.synthesis.path.goal import Goal

_SAMPLES = 600


def chamfer_of(goal: Goal, mechanism: Mechanism, inputs: Floats) -> float:
    """The mean distance from the curve to the path, plus that from the path to it.

    The curve joins the points by straight lines. Of an open one's path, only the
    stretch between the first and the last input counts.
    """
    point = linkage_of(mechanism).traced[0]
    low, high = float(inputs.min()), float(inputs.max())
    within = None if goal.closed or low == high else (low, high)
    path, closes = path_of(mechanism, point, within=within)
    drawn = _line(path, closes)
    wanted = _line(goal.points, goal.closed)
    return _mean_distance(drawn, wanted) + _mean_distance(wanted, drawn)


def _line(points: Complexes, is_closed: bool) -> shapely.LineString:
    return shapely.LineString(as_xy(np.append(points, points[0 if is_closed else -1])))


def _mean_distance(line: shapely.LineString, other: shapely.LineString) -> float:
    """From points at even steps along the one."""
    shares = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    points = shapely.line_interpolate_point(line, shares, normalized=True)
    return float(shapely.distance(points, other).mean())
