"""The motion of chains in closed form, and its derivatives by a backward pass.

One pass gives a residual's derivatives by all unknowns, for the cost of the motion
itself. It is statics: put a unit force on the traced point, along the residual. The
force in a link is then the derivative by its length, and that on a joint by its place.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from geomlink.geometry.vectors import Complexes, Floats, Indices
from geomlink.synthesis.path.growing.chains import CRANK, GROUND, Chains, unknowns_in

_LEAST_HEIGHT = 1e-6
"""The square of a knee's height over its base. A dyad that cannot close lies flat."""


class Motion(NamedTuple):
    """The last two axes are the chains and their samples."""

    origins: Complexes
    axes: Complexes
    """Of each body."""
    cosines: Floats
    """Of the angle at each knee. Beyond ±1, the dyad does not close."""
    path: Complexes


def motion_of(chains: Chains, angles: Floats, precision: DTypeLike) -> Motion:
    """At the crank's angles. Single ``precision`` takes half the time."""
    kind = np.result_type(precision, np.complex64)
    spots = chains.spots.astype(kind).T[..., None]
    lengths = chains.lengths.astype(precision).T[..., None]
    sides = chains.sides.astype(precision).T[..., None]
    hosts, each = chains.hosts.T, np.arange(len(chains))
    origins = np.empty((len(lengths), *angles.shape), kind)
    axes = np.empty_like(origins)
    cosines = np.empty((chains.dyads, *angles.shape), precision)

    def anchor(number: int) -> Complexes:
        host = hosts[number], each
        found: Complexes = axes[host]
        found *= spots[number]
        found += origins[host]
        return found

    origins[GROUND], axes[GROUND] = 0, 1
    origins[CRANK] = spots[0]
    angles = angles.astype(precision)
    axes[CRANK].real = lengths[CRANK] * np.cos(angles)
    axes[CRANK].imag = lengths[CRANK] * np.sin(angles)
    for dyad in range(chains.dyads):
        first, second = 2 * dyad + 2, 2 * dyad + 3
        origins[first], origins[second] = anchor(first - 1), anchor(second - 1)
        base = origins[second] - origins[first]
        square = (base * base.conj()).real
        near, far = lengths[first], lengths[second]
        cosines[dyad] = (near**2 + far**2 - square) * (0.5 / (near * far))
        knee = knee_of(square, near, far, sides[dyad], axes[first])
        knee *= base
        np.subtract(knee, base, out=axes[second])
    return Motion(origins, axes, cosines, anchor(-1))


def knee_of(
    square: Floats, near: Floats, far: Floats, side: Floats, out: Complexes
) -> Complexes:
    """By the law of cosines: as a multiple of a base, of which this is the square."""
    inverse = 1 / square
    along = 0.5 * (near**2 - far**2) * inverse + 0.5
    height = near**2 * inverse - along * along
    out.real = along
    out.imag = side * np.sqrt(np.maximum(height, _LEAST_HEIGHT, out=height), out=height)
    return out


class Statics(NamedTuple):
    slopes: Floats
    """Shaped (chains, residuals, unknowns)."""
    forces: Complexes
    """On each anchor: the conjugate, so that the real part of a product is a dot."""


def statics_of(chains: Chains, axes: Complexes, loads: Complexes) -> Statics:
    """The derivatives of Σ Re(load · anchor), for each column of ``axes``.

    ``loads`` has the conjugate force on each anchor, and is used up. The slopes by the
    travel are left as those by the crank's angle.
    """
    precision = axes.real.dtype
    spots = chains.spots.astype(axes.dtype).T[..., None]
    lengths = chains.lengths.astype(precision).T[..., None]
    hosts, each = chains.hosts.T, np.arange(len(chains))
    # Body b's origin is anchor b − 1, so one array holds the forces on both.
    on_origins = np.concatenate([np.zeros_like(loads[:1]), loads])
    forces = on_origins[1:]
    on_axes = np.zeros_like(axes)
    slopes = np.zeros((*axes.shape[1:], 3 * len(axes) + 2), precision)
    by_spot, by_length, by_travel = unknowns_in(slopes, chains.dyads)

    def hand_on(number: int) -> None:
        host: tuple[Indices, Indices] = hosts[number], each
        on_origins[host] += forces[number]
        on_axes[host] += forces[number] * spots[number]
        by_spot[..., number] = (forces[number] * axes[host]).conj()

    hand_on(len(spots) - 1)
    for first in range(len(axes) - 2, CRANK, -2):
        second = first + 1
        # The two links take the knee's load, each along itself.
        load = on_axes[first] + on_axes[second]
        backward = axes[first].conj(), axes[second].conj()
        inverse = 1 / (backward[0] * axes[second]).imag
        tensions = (load * axes[second]).imag * inverse
        tensions = tensions, (load * axes[first]).imag * -inverse
        for body, tension, way in zip((first, second), tensions, backward, strict=True):
            by_length[..., body] = tension * lengths[body]
            on_origins[body] += tension * way - on_axes[body]
        hand_on(second - 1)
        hand_on(first - 1)
    moment = on_axes[CRANK] * axes[CRANK]
    by_length[..., CRANK] = moment.real / lengths[CRANK]
    by_travel[...] = -moment.imag[..., None]
    by_spot[..., 0] = forces[0].conj()
    return Statics(slopes, forces)
