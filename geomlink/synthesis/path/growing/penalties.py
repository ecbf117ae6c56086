"""The bounds that make a chain a machine, as residuals that are zero within them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from geomlink.geometry.vectors import Complexes, Floats, Indices
from geomlink.synthesis.path.growing.chains import CRANK, GROUND, Chains, unknowns_in

LONGEST = 6.0
SHORTEST = 0.25
"""Between two joints of a link, in the curve's RMS radii. Two pins need some room."""

_FLAT = 0.05
"""Of the room that the bound leaves a cosine."""
_WORST_SPANS = 6
"""So many of a chain's lengths count, at most."""
_CROWDING = 0.1
"""The weight of joints that lie too close. A joint that has just split off does."""


@dataclass(frozen=True)
class Limits:
    """In the curve's units."""

    transmission: float
    ratio: float
    box: tuple[complex, complex] | None
    turns_fully: bool


class Angles(NamedTuple):
    """Each dyad's narrowest and widest angle, shaped (chains, 2 · dyads)."""

    excess: Floats
    samples: Indices
    cosines: Floats
    factors: Floats
    """The excess's derivative by the cosine."""


def worst_angles(cosines: Floats, least: float) -> Angles:
    samples = np.stack([cosines.argmax(axis=-1), cosines.argmin(axis=-1)], axis=-1)
    worst = np.take_along_axis(cosines, samples, axis=-1)
    samples, worst = np.hstack(list(samples)), np.hstack(list(worst))
    signs = np.resize([1.0, -1.0], worst.shape[1])
    room = 1 - math.cos(least)
    shares = np.minimum((1 - signs * worst) / room, 1)
    # The logarithm bars the dead centre. Its tangent goes on, to lead back from beyond.
    bounded = np.maximum(shares, _FLAT)
    barrier = (bounded - shares) / _FLAT - np.log(bounded)
    # Near the bound, the excess is then in radians.
    factors = signs * (shares < 1) / (bounded * math.sin(least))
    return Angles(barrier * room / math.sin(least), samples, worst, factors)


class Spans:
    """The distances between the joints of each body, the ground too."""

    def __init__(self, chains: Chains) -> None:
        hosts, own = chains.hosts, chains.own
        count = hosts.shape[1]
        # The marks are the anchors, and then the spots 0 and 1 of whatever body.
        later, earlier = np.tril_indices(count, -1)
        anchors, bodies = np.arange(count), np.arange(CRANK, count)
        zeros, ones = np.full(count, count), np.full(count, count + 1)
        first = np.concatenate([later, anchors, anchors, ones[1:]])
        second = np.concatenate([earlier, zeros, ones, zeros[1:]])
        on_link = own & (hosts != GROUND)
        together = (
            own[:, later] & own[:, earlier] & (hosts[:, later] == hosts[:, earlier])
        )
        always = np.ones((len(hosts), count - 1), bool)
        exists = np.hstack([together, on_link, on_link, always])
        owners = np.hstack([hosts[:, later], hosts, hosts, always * bodies])
        order = np.argsort(~exists, axis=1, kind="stable")[
            :, : exists.sum(axis=1).max()
        ]
        self._each = each = np.arange(len(hosts))[:, None]
        self._first, self._second = first[order], second[order]
        self._bodies, self._exists = owners[each, order], exists[each, order]

    def residuals(
        self, chains: Chains, limits: Limits, crowding: float
    ) -> tuple[Floats, Floats]:
        """The worst, and their slopes by the unknowns."""
        each = self._each
        marks = np.hstack([chains.spots, np.tile([0, 1], (len(chains), 1))])
        arms = marks[each, self._first] - marks[each, self._second] + 1e-9
        scales = chains.lengths[each, self._bodies]
        spans = abs(arms) * scales
        by_crank = limits.ratio * chains.lengths[:, CRANK, None]
        most = np.minimum(by_crank, LONGEST)
        over = spans / most - 1
        under = crowding * _CROWDING * (1 - spans / SHORTEST)
        excess = np.maximum(np.maximum(over, under), 0) * self._exists
        worst = each, np.argsort(-excess, axis=1)[:, :_WORST_SPANS]
        excess, is_over = excess[worst], over[worst] > 0

        rates = np.where(is_over, 1 / most, -crowding * _CROWDING / SHORTEST) * (
            excess > 0
        )
        rows = each, np.arange(excess.shape[1])
        by_mark = np.zeros((*excess.shape, marks.shape[1]), complex)
        pull = rates * scales[worst] * arms[worst] / abs(arms[worst])
        by_mark[*rows, self._first[worst]] = pull
        by_mark[*rows, self._second[worst]] = -pull
        slopes = np.zeros((*excess.shape, 3 * chains.hosts.shape[1] + 2))
        by_spot, by_length, _ = unknowns_in(slopes, chains.dyads)
        by_spot[...] = by_mark[..., :-2]
        by_length[*rows, self._bodies[worst]] = rates * abs(arms[worst])
        is_by_crank = (excess > 0) & is_over & (by_crank < LONGEST)
        by_length[..., CRANK] -= (
            is_by_crank * (excess + 1) / chains.lengths[:, CRANK, None]
        )
        return excess, slopes


def into(box: tuple[complex, complex], points: Complexes) -> Complexes:
    """The nearest places within a box."""
    low, high = box
    x, y = points.real.clip(low.real, high.real), points.imag.clip(low.imag, high.imag)
    return np.asarray(x + 1j * y)


def outside_box(chains: Chains, box: tuple[complex, complex]) -> tuple[Floats, Floats]:
    """How far each fixed pivot lies outside, and the slopes by the unknowns."""
    spots = chains.spots
    beyond = (spots - into(box, spots)) * (chains.own & (chains.hosts == GROUND))
    count = spots.shape[1]
    slopes = np.zeros((*spots.shape, 3 * count + 2))
    by_spot, _, _ = unknowns_in(slopes, chains.dyads)
    by_spot[:, range(count), range(count)] = np.sign(beyond)
    return np.abs(beyond), slopes
