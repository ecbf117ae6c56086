"""Four-bars in closed form, many at once, for a search to sift before the kernel sees the best."""

import math

import numpy as np

from geomlink.geometry.vectors import Floats, Value, cross, wrap


def apex(first: Value, near: Value, second: Value, far: Value, side: Value, *, floor: float = -np.inf) -> Value:
    """The pin at these distances from two others: for side 1, left of the line from the first to the second."""
    span = second - first
    square = span.real**2 + span.imag**2
    along = 0.5 + 0.5 * (near**2 - far**2) / square
    return first + span * (along + 1j * side * np.sqrt(np.maximum(near**2 / square - along**2, floor)))


def transmission_cosines(crank: Value, coupler: Value, rocker: Value, frame: Value, low: Value, high: Value) -> Value:
    """The cosine of the transmission angle at both of its extremes, on a new last axis.

    The crank goes from the angle ``low`` to ``high``, measured from the frame. Beyond ±1 it cannot.
    """
    ends = np.cos(low), np.cos(high)
    nearest = np.where(np.floor(low / math.tau) < np.floor(high / math.tau), 1.0, np.maximum(*ends))
    furthest = np.where(np.floor(low / math.tau + 0.5) < np.floor(high / math.tau + 0.5), -1.0, np.minimum(*ends))
    rest = coupler**2 + rocker**2 - crank**2 - frame**2
    return np.stack([(rest + 2 * crank * frame * c) / (2 * coupler * rocker) for c in (nearest, furthest)], axis=-1)


def merit(o: Value, a: Value, b: Value, q: Value, reach: Value = 0.0, rotations: Floats | None = None) -> Value:
    """How good a machine each four-bar is: about 1 for a fine one, and below −4 with a defect.

    The crank's pin ``a`` and the rocker's ``b`` have the positions on their last axis. It gains by a wide
    transmission angle and a crank that turns fully; it loses by unequal links and by ``reach``, a measure of its bulk.
    """
    lengths = np.broadcast_arrays(abs(a[..., 0] - o), abs(b[..., 0] - a[..., 0]), abs(b[..., 0] - q), abs(q - o))
    crank, coupler, rocker, frame = lengths
    with np.errstate(all="ignore"):
        angles = np.angle((a - o[..., None]) / (q - o)[..., None])
        sides = cross(b - a, b - q[..., None]) > 0
        whole = abs(transmission_cosines(crank, coupler, rocker, frame, -4.0, 4.0)).max(axis=-1)
        steps = wrap(np.diff(angles))
        sweeps = (
            [way * (way * steps % math.tau).sum(axis=-1) for way in (1, -1)] if rotations is None else [rotations[-1]]
        )
        working = np.full(crank.shape, np.inf)
        for sweep in sweeps:
            low, high = angles[..., 0] + np.minimum(sweep, 0), angles[..., 0] + np.maximum(sweep, 0)
            cosine = abs(transmission_cosines(crank, coupler, rocker, frame, low, high)).max(axis=-1)
            working = np.where((abs(sweep) <= math.tau) | (rotations is not None), np.fmin(working, cosine), working)
        sound = (working < 1) & (sides.all(axis=-1) | ~sides.any(axis=-1))
        angle = np.arccos(np.minimum(np.where(whole < 1, whole, working), 1))
        spread = np.log(np.max(lengths, axis=0) / np.min(lengths, axis=0))
        gain = np.minimum(angle / math.radians(45), 1) * np.where(whole < 1, 1.25, 1) - 0.06 * spread**2 - reach
        return np.where(np.isfinite(gain), np.maximum(gain, -3 + gain * 1e-6) - 6 * ~sound, -np.inf)
