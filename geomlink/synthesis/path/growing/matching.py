"""How far paths are from the curve, both ways.

Each point of the curve is matched to the nearest place on the path, and each sample of
the path to the nearest on the curve. "Nearest" counts the way along each a little too,
which keeps the order: a stroke that doubles back must be drawn twice.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from geomlink.geometry.vectors import Array, Complexes, Floats, Indices

_TINY = 1e-20
"""Added to a divisor. Single precision can still hold it."""
_OVERHANG = 0.25
"""Of a chord. The chord with the nearest middle may be beside the nearest chord."""


@dataclass(frozen=True)
class Curve:
    """In units of its RMS radius, from its centre. A closed one ends where it began."""

    vertices: Complexes
    """Evenly spaced, but for those that were moved onto corners."""
    points: Complexes
    """What the path must pass."""
    ways: Floats
    """The share of the length at which each of those lies."""
    weights: Floats
    length: float
    closed: bool
    order: float = 0.15
    """What a length along the curve counts for in matching, beside one across it."""


class Match(NamedTuple):
    squares: Floats
    """For each chain, the mean square distance one way plus that the other way."""
    pulls: Complexes
    """At each sample, the weighted sum of the misses that act there."""
    weights: Floats
    lead: Floats


def ways_along(path: Complexes) -> tuple[Floats, Floats]:
    """The lengths of the chords, and the share of their sum at each vertex."""
    chords: Floats = np.abs(np.diff(path))
    ways: Floats = np.zeros(path.shape, chords.dtype)
    np.cumsum(chords, axis=-1, out=ways[..., 1:])
    ways /= ways[..., -1:]
    return chords, ways


def matched(curve: Curve, path: Complexes, lead: Floats) -> Match:
    chords, ways = ways_along(path)
    ways += lead[:, None].astype(ways.dtype)
    vertices = curve.vertices.astype(path.dtype)
    points = curve.points.astype(path.dtype)
    weights = curve.weights.astype(chords.dtype)
    rows = path.shape[1] * np.arange(len(path))[:, None]

    # From the path to the curve. A sample stands for half the chord on either side.
    _, own_ways = ways_along(vertices)
    middles = _lifted(curve, _between(vertices), _between(own_ways))
    nearest = _nearest(_lifted(curve, path, ways), middles)
    steps = np.diff(vertices)[nearest]
    strays, _ = _from_chord(path - vertices[nearest], steps, curve, nearest, vertices)
    stiffness = np.zeros(path.shape, chords.dtype)
    stiffness[:, 1:] = chords * (0.5 / curve.length)
    stiffness[:, :-1] += chords * (0.5 / curve.length)
    pulls = stiffness * strays
    squares = (pulls * strays.conj()).real.sum(axis=1)
    if curve.closed:
        ahead = (_between(own_ways)[nearest] - ways + 0.5) % 1 - 0.5
        lead = lead + (ahead * stiffness).sum(axis=1) / stiffness.sum(axis=1)

    # From the curve to the path. A miss acts on the two ends of its chord.
    wanted = _lifted(curve, points, curve.ways.astype(ways.dtype))
    nearest = _nearest(wanted, _lifted(curve, _between(path), _between(ways)))
    flat = nearest + rows
    starts, ends = path.take(flat), path.take(flat + 1)
    misses, along = _from_chord(points - starts, ends - starts, curve, nearest, path)
    squares += (misses * misses.conj()).real @ weights
    after = weights * np.clip(along, 0, 1)
    for index, share in ((flat, weights - after), (flat + 1, after)):
        np.add.at(stiffness.reshape(-1), index.ravel(), share.ravel())
        np.subtract.at(pulls.reshape(-1), index.ravel(), (share * misses).ravel())
    return Match(squares, pulls, stiffness, lead)


def places_in_order(points: Complexes, path: Complexes) -> Floats:
    """Where a path comes nearest to points in their order, in fractions of its samples.

    By dynamic programming: a point's least sum at a chord is its own squared distance,
    plus the last point's least sum up to that chord.
    """
    offsets, chords = points[:, None] - path[:-1], np.diff(path)
    along = np.clip((offsets * chords.conj()).real / (abs(chords) ** 2 + _TINY), 0, 1)
    sums = abs(offsets - along * chords) ** 2
    for before, own in pairwise(sums):
        own += np.minimum.accumulate(before)
    places = np.empty(len(points))
    chord = len(chords)
    for number in reversed(range(len(points))):
        chord = int(sums[number, : chord + 1].argmin())
        places[number] = chord + along[number, chord]
    return np.maximum.accumulate(places)


def _between(values: Array) -> Array:
    return np.asarray(0.5 * (values[..., 1:] + values[..., :-1]))


def _lifted(curve: Curve, points: Complexes, ways: Floats) -> Floats:
    """With their way along as more coordinates, on the second last axis.

    A closed curve's way goes round a circle. The last row is left for `_nearest`.
    """
    reach = curve.order * curve.length
    lifted = np.empty(
        (*points.shape[:-1], 4 + curve.closed, points.shape[-1]), ways.dtype
    )
    lifted[..., 0, :] = points.real
    lifted[..., 1, :] = points.imag
    if curve.closed:
        lifted[..., 2, :] = reach / math.tau * np.cos(math.tau * ways)
        lifted[..., 3, :] = reach / math.tau * np.sin(math.tau * ways)
    else:
        lifted[..., 2, :] = reach * (ways - 0.5)
    return lifted


def _nearest(points: Floats, others: Floats) -> Indices:
    """|a − b|² is least where a·b − b·b/2 is greatest, which is one matrix product."""
    points[..., -1, :] = -0.5
    others[..., -1, :] = (others[..., :-1, :] ** 2).sum(axis=-2)
    return np.asarray((points.swapaxes(-1, -2) @ others).argmax(axis=-1))


def _from_chord(
    offsets: Complexes, chords: Complexes, curve: Curve, index: Indices, line: Complexes
) -> tuple[Complexes, Floats]:
    """The vector to each point from its chord, and how far along that it starts."""
    along = (offsets * chords.conj()).real / ((chords * chords.conj()).real + _TINY)
    np.clip(along, -_OVERHANG, 1 + _OVERHANG, out=along)
    if not curve.closed:
        along[(index == 0) & (along < 0)] = 0
        along[(index == line.shape[-1] - 2) & (along > 1)] = 1
    return offsets - along * chords, along
