"""The children of a chain: with more joints, but at first with the very same path.

A shared joint can *split*, which gives an anchor a spot of its own. Or a new dyad is
*hung* on an anchor's joint, and the anchor moves onto that dyad's link, at the joint.
Either way one spot becomes free. One Gauss–Newton step tells what that can gain, so
hundreds of dyads are ranked for the cost of refining one.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from geomlink.geometry.tolerance import ROUNDING
from geomlink.geometry.vectors import (
    Array,
    Complexes,
    Flags,
    Floats,
    Indices,
    as_complex,
)
from geomlink.synthesis.path.growing.chains import CRANK, GROUND, Chains
from geomlink.synthesis.path.growing.motion import knee_of
from geomlink.synthesis.path.growing.penalties import (
    LONGEST,
    SHORTEST,
    Limits,
    Spans,
    into,
)
from geomlink.synthesis.path.growing.refining import (
    Problem,
    free_in,
    linearised,
    units_of,
)

_DRAWN = 400
"""Dyads that are tried for one parent."""
_REACH = 1.0
"""About how far a new anchor lies from its host's middle, in the curve's radii."""
_TRUST = 1.2
"""How far a spot may move, in radii, before a linear prediction is worth nothing."""


class Dyads(NamedTuple):
    near: Floats
    far: Floats
    sides: Floats
    fits: Flags


def random_dyads(
    squares: Floats, limits: Limits, longest: Floats | float, rng: np.random.Generator
) -> Dyads:
    """Links that span bases whose squared lengths are the rows, within the limits.

    The cosines at the knee are drawn, for the shortest base and the longest. The law of
    cosines then gives the links' product and the sum of their squares. Wide swings are
    favoured, since they bring in the higher harmonics.
    """
    least, most = squares.min(axis=1), squares.max(axis=1)
    shut, wide = math.cos(limits.transmission) * (
        1 - 2 * rng.random((2, len(least))) ** 3
    )
    product = (most - least) / (shut + wide)
    total = least + product * shut
    both = np.sqrt(total + product)
    apart = np.sqrt(total - product) * rng.choice([-1, 1], len(least))
    near, far = (both + apart) / 2, (both - apart) / 2
    fits = (np.minimum(near, far) > SHORTEST) & (np.maximum(near, far) < longest)
    return Dyads(near, far, rng.choice([-1.0, 1.0], len(least)), fits)


def splits(parent: Chains) -> Chains:
    """Each way to free a shared anchor, but the one that keeps the crank's pin."""
    (hosts,), (spots,), (own,) = parent.hosts, parent.spots, parent.own
    moves = []
    for anchor in np.flatnonzero(~own)[1:]:
        host, spot = hosts[anchor], spots[anchor]
        moves.append((anchor, host, spot))
        if spot == 0:
            # The joint is the link's own anchor, and so is on that one's host too.
            moves.append((anchor, hosts[host - 1], spots[host - 1]))
        elif host > CRANK:
            moves.append((anchor, host ^ 1, spot))
    children = parent.take([0] * len(moves))
    for row, (anchor, host, spot) in enumerate(moves):
        place = row, anchor
        children.hosts[place], children.spots[place], children.own[place] = (
            host,
            spot,
            True,
        )
    return children


@np.errstate(all="ignore")
def hung(
    problem: Problem, parent: Chains, count: int, rng: np.random.Generator, *, own: bool
) -> Chains:
    """The most promising. The dyad's second end has its ``own`` joint, or shares."""
    found = linearised(problem, parent, Spans(parent), units_of(parent))
    origins, axes = found.motion.origins[:, 0], found.motion.axes[:, 0]
    (hosts,), (spots,), (lengths,) = parent.hosts, parent.spots, parent.lengths
    # Half hang on the traced point, whose motion no other dyad has to pass on.
    anchors = rng.integers(1, 2 * len(hosts) - 2, _DRAWN).clip(max=len(hosts) - 1)
    before = (anchors + 1) // 2 * 2
    others = rng.integers(GROUND if own else CRANK, before)
    places = rng.integers(2, size=_DRAWN).astype(complex)
    if own:
        others[rng.random(_DRAWN) < 0.25] = GROUND
        places = _random_spots(problem.limits, lengths, others, rng)
    firsts = (origins[hosts] + spots[:, None] * axes[hosts]).astype(axes.dtype)
    bases = origins[others] + places[:, None].astype(axes.dtype) * axes[others]
    bases -= firsts[anchors]
    squares = (bases * bases.conj()).real
    longest = min(LONGEST, problem.limits.ratio * lengths[CRANK])
    dyads = random_dyads(squares, problem.limits, longest, rng)

    fit = np.flatnonzero(dyads.fits)
    samples = parent.shares.shape[1]
    near, far, sides = (each[fit, None].astype(squares.dtype) for each in dyads[:3])
    bases = bases[fit, :samples]
    turns = knee_of(squares[fit, :samples], near, far, sides, np.empty_like(bases))
    turns *= bases / near
    free = free_in(problem, parent)[0]
    columns = found.forces[anchors[fit], 0] * turns
    gains = _gains(columns, found.slopes[0][:, free], found.residuals[0])
    best = fit[np.argsort(-np.nan_to_num(gains))[:count]]
    chosen = Dyads._make(each[best] for each in dyads)
    return _with_dyads(parent, anchors[best], others[best], places[best], chosen, own)


def _random_spots(
    limits: Limits, lengths: Floats, hosts: Indices, rng: np.random.Generator
) -> Complexes:
    scatter = as_complex(rng.normal(0, _REACH, (len(hosts), 2)))
    fixed = into(limits.box, 2 * scatter) if limits.box else 2 * scatter
    return np.where(hosts == GROUND, fixed, 0.5 + scatter / lengths[hosts])


def _gains(columns: Complexes, slopes: Floats, residuals: Floats) -> Floats:
    """How much the sum of squares falls with each row's two new unknowns.

    Only that part of a new column counts which the old unknowns cannot give.
    """
    slopes, residuals = (np.nan_to_num(x).astype(float) for x in (slopes, residuals))
    # The second term keeps the matrix definite, whatever the rounding.
    ridge = residuals @ residuals / _TRUST**2 + ROUNDING * (1 + (slopes**2).sum())
    factor = np.linalg.cholesky(slopes.T @ slopes + ridge * np.eye(len(slopes.T)))
    basis = np.linalg.solve(factor, slopes.T)
    left = residuals - basis.T @ (basis @ residuals)
    count = columns.shape[1]
    x, y = columns.real.astype(float), columns.imag.astype(float)
    old_x, old_y = x @ basis[:, :count].T, y @ basis[:, :count].T

    def product(a: Floats, b: Floats) -> Floats:
        return np.asarray(np.einsum("ij,ij->i", a, b))

    xx = product(x, x) - product(old_x, old_x) + ridge
    yy = product(y, y) - product(old_y, old_y) + ridge
    xy = product(x, y) - product(old_x, old_y)
    u, v = x @ left[:count], y @ left[:count]
    return np.asarray((yy * u * u - 2 * xy * u * v + xx * v * v) / (xx * yy - xy**2))


def _with_dyads(
    parent: Chains,
    anchors: Indices,
    others: Indices,
    places: Complexes,
    dyads: Dyads,
    own: bool,
) -> Chains:
    """Each new dyad goes in just before the one that its anchor belongs to."""
    children = parent.take([0] * len(anchors))
    each = np.arange(len(anchors))
    first = (anchors + 1) // 2 * 2

    def widened(old: Array, at: Indices, *new: Array | bool) -> Array:
        slots = np.arange(old.shape[1] + len(new))
        source = np.where(slots < at[:, None], slots, slots - len(new))
        wider = old[each[:, None], source]
        for offset, value in enumerate(new):
            wider[each, at + offset] = value
        return np.asarray(wider)

    taken = each, anchors
    later = children.hosts + 2 * (children.hosts >= first[:, None])
    hosts = widened(later, first - 1, children.hosts[taken], others)
    spots = widened(children.spots, first - 1, children.spots[taken], places)
    owns = widened(children.own, first - 1, children.own[taken], own)
    moved = each, anchors + 2
    hosts[moved], spots[moved], owns[moved] = first, 0, True
    return replace(
        children,
        hosts=hosts,
        spots=spots,
        own=owns,
        lengths=widened(children.lengths, first, dyads.near, dyads.far),
        sides=widened(children.sides, first // 2 - 1, dyads.sides),
    )
