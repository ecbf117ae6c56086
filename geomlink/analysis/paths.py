"""Sampling a path finely enough that its chords stay on the curve."""

import numpy as np

from geomlink.geometry.tolerance import CLOSURE, PATH
from geomlink.geometry.vectors import Complexes, Floats, ascending, distance_to_segment
from geomlink.kinematics.assemblies import legs_of
from geomlink.kinematics.branch import Branch, branch_of
from geomlink.kinematics.branch.stops import part_of
from geomlink.model.mechanism import Mechanism, linkage_of

_PROBES = np.array([0.25, 0.5, 0.75])
"""Shares of a chord's inputs. The middle alone would miss an S-shaped piece."""

_MOST_SAG = 0.3
_LEAST_CHORD = 0.2
"""Of the error that a drawn path may have. Together they use half of it."""

_MOST_HALVINGS = 40
_MOST_VERTICES = 50_000


def path_of(
    mechanism: Mechanism,
    point: str,
    *,
    whole_circuit: bool = False,
    within: tuple[float, float] | None = None,
    error: float | None = None,
) -> tuple[Complexes, bool]:
    """The vertices of a point's path, and whether it closes.

    A closed one does not repeat its first vertex. ``error`` is the length by which it
    may stray, if not as on paper.
    """
    branch = branch_of(mechanism)
    fixed = linkage_of(mechanism).fixed
    if point in fixed:
        return np.array([fixed[point]]), False
    if within:
        branch = part_of(branch, *within)
    if whole_circuit:
        legs, closed = legs_of(mechanism)
    else:
        legs, closed = [(branch, 1)], bool(branch.period)

    size = mechanism.size
    error = error or PATH * size
    first, *others = (_sampled(leg, point, error)[::way] for leg, way in legs)
    # Each leg starts at the limit where the one before it ends.
    vertices = np.concatenate([first, *(leg[1:] for leg in others)])
    if not closed and len(vertices) > 3:
        closed = bool(abs(vertices[0] - vertices[-1]) < CLOSURE * size)
    return vertices[:-1] if closed else vertices, closed


def _sampled(branch: Branch, point: str, error: float) -> Complexes:
    """The point over the span. A chord is halved until three probes lie on it."""
    row = branch.points.index(point)

    def at(inputs: Floats) -> Complexes:
        return branch.solve(inputs.ravel())[row, 0, :].reshape(inputs.shape)

    inputs = ascending(np.concatenate([branch.samples[::8], branch.span]))
    vertices = at(inputs)
    for _ in range(_MOST_HALVINGS):
        probes = inputs[:-1, None] + np.diff(inputs)[:, None] * _PROBES
        found = at(probes)
        sags = distance_to_segment(found, vertices[:-1, None], vertices[1:, None])
        split = np.flatnonzero(sags.max(axis=1) > _MOST_SAG * error)
        if not split.size or len(inputs) > _MOST_VERTICES:
            break
        inputs = np.insert(inputs, split + 1, probes[split, 1])
        vertices = np.insert(vertices, split + 1, found[split, 1])
    return _thinned(vertices, _LEAST_CHORD * error)


def _thinned(vertices: Complexes, spacing: float) -> Complexes:
    """The samples crowd toward a limit, where most chords would be specks."""
    chords = np.nan_to_num(np.abs(np.diff(vertices)))
    distance = np.concatenate([[0], np.cumsum(chords)])
    keep = np.diff(distance // spacing, prepend=-1) > 0
    keep[-1] = True
    return vertices[np.flatnonzero(keep & np.isfinite(vertices))]
