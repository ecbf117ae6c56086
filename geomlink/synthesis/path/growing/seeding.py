"""Random chains, each laid over the curve as well as its shape allows."""

import math
from dataclasses import replace

import numpy as np

from geomlink.geometry.vectors import Complexes, Floats
from geomlink.synthesis.path.growing.chains import CRANK, GROUND, Chains
from geomlink.synthesis.path.growing.growth import random_dyads
from geomlink.synthesis.path.growing.matching import ways_along
from geomlink.synthesis.path.growing.motion import motion_of
from geomlink.synthesis.path.growing.penalties import LONGEST, SHORTEST, into
from geomlink.synthesis.path.growing.refining import Problem, resampled

_DRAWN = 1500
_BOX_WEIGHT = 4
_SAMPLES = 33
"""Enough to tell a shape."""


@np.errstate(all="ignore")
def seeds(
    problem: Problem, dyads: int, joints: int, count: int, rng: np.random.Generator
) -> Chains:
    """The best of many. A four-bar has one dyad."""
    coarse = replace(problem, samples=_SAMPLES)
    chains = _cranks(problem.curve.closed, rng)
    for _ in range(dyads):
        # Those that fit stand in for those that did not.
        chains = chains.take(np.arange(_DRAWN) % len(chains))
        chains = _with_dyad(coarse, chains, rng)
        if not len(chains):
            return chains
    chains = _laid_over(coarse, chains.take(chains.joints == joints)).best(count)
    if not len(chains):
        return chains
    chains.family = rng.integers(2**62, size=len(chains))
    return resampled(chains, coarse.motion(chains).path, problem.samples)


def _cranks(closed: bool, rng: np.random.Generator) -> Chains:
    """Of unit length, each tracing its pin."""
    turns = np.full(_DRAWN, math.tau) if closed else rng.uniform(2, 6, _DRAWN)
    travel = rng.uniform(0, math.tau, _DRAWN), turns * rng.choice([-1, 1], _DRAWN)
    return Chains(
        hosts=np.tile([GROUND, CRANK], (_DRAWN, 1)),
        spots=np.tile([0j, 1], (_DRAWN, 1)),
        own=np.tile([True, False], (_DRAWN, 1)),
        lengths=np.ones((_DRAWN, 2)),
        sides=np.ones((_DRAWN, 0)),
        travel=np.column_stack(travel),
        shares=np.tile(np.linspace(0, 1, _SAMPLES), (_DRAWN, 1)),
        lead=np.zeros(_DRAWN),
        family=np.zeros(_DRAWN, int),
        scores=np.zeros(_DRAWN),
    )


def _with_dyad(problem: Problem, chains: Chains, rng: np.random.Generator) -> Chains:
    """From the traced point to any body. A point of the new dyad is then traced."""
    count, bodies = chains.lengths.shape
    each = np.arange(count)
    motion = problem.motion(chains)
    hosts = rng.integers(bodies, size=count) * (bodies > 2) * (rng.random(count) < 0.7)
    own = (hosts == GROUND) | (rng.random(count) < 0.5)
    scatter = rng.normal(size=(2, count, 2)) @ [1, 1j]
    spots = np.where(hosts == GROUND, 1.7 * scatter[0], 0.5 + 0.7 * scatter[0])
    spots = np.where(own, spots, rng.integers(2, size=count))
    ends = motion.origins[hosts, each] + spots[:, None] * motion.axes[hosts, each]
    limits = problem.limits
    dyads = random_dyads(abs(ends - motion.path) ** 2, limits, limits.ratio, rng)
    # A four-bar's rocker traces only arcs.
    carrier = bodies + rng.integers(2, size=count) * (hosts != GROUND)
    longer = replace(
        chains,
        hosts=np.column_stack([chains.hosts, hosts, carrier]),
        spots=np.column_stack([chains.spots, spots, 0.5 + 0.8 * scatter[1]]),
        own=np.column_stack([chains.own, own, np.ones(count, bool)]),
        lengths=np.column_stack([chains.lengths, dyads.near, dyads.far]),
        sides=np.column_stack([chains.sides, dyads.sides]),
    )
    return longer.take(dyads.fits)


def _laid_over(problem: Problem, chains: Chains) -> Chains:
    """By the similarity that best matches points at like shares of the two lengths.

    On a closed curve the path may begin anywhere, and one FFT tries every beginning.
    """
    if not len(chains):
        return chains
    curve = problem.curve
    count = _SAMPLES - curve.closed
    path = motion_of(chains, problem.angles(chains), float).path[:, :_SAMPLES]
    drawn, wanted = _evenly(path)[:, :count], _evenly(curve.vertices[None])[0, :count]
    middles, centre = drawn.mean(axis=1), wanted.mean()
    drawn, wanted = drawn - middles[:, None], wanted - centre
    products = (drawn.conj() @ wanted)[:, None]
    if curve.closed:
        products = np.fft.ifft(np.fft.fft(drawn).conj() * np.fft.fft(wanted))
    leads = abs(products).argmax(axis=1)
    products = products[np.arange(len(chains)), leads]
    factors = products / (abs(drawn) ** 2).sum(axis=1)
    squares = ((abs(wanted) ** 2).sum() - abs(factors * products)) / count

    is_fixed = chains.hosts == GROUND
    placed = centre + (chains.spots - middles[:, None]) * factors[:, None]
    lengths: Floats = chains.lengths * np.abs(factors)[:, None]
    lengths[:, GROUND] = 1
    is_sized = (lengths.max(axis=1) < LONGEST) & (lengths.min(axis=1) > SHORTEST)
    if problem.limits.box:
        beyond = is_fixed * abs(placed - into(problem.limits.box, placed))
        squares = squares * (1 + (_BOX_WEIGHT * beyond**2).sum(axis=1))
    return replace(
        chains,
        spots=np.where(is_fixed, placed, chains.spots),
        lengths=lengths,
        travel=chains.travel + np.angle(factors)[:, None] * [1, 0],
        lead=leads / count,
        # These points may miss along the curve too, so they miss by more.
        scores=squares * np.where(is_sized, 0.5, 5.0),
    ).take(np.isfinite(squares))


def _evenly(paths: Complexes) -> Complexes:
    """Each row at even shares of its length. Set end to end, they need one call."""
    _, ways = ways_along(paths)
    starts = 2 * np.arange(len(paths))[:, None]
    even = starts + np.linspace(0, 1, _SAMPLES)
    return np.asarray(
        np.interp(even, (starts + np.nan_to_num(ways)).ravel(), paths.ravel())
    )
