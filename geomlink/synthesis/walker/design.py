"""The walker: which legs can be copied, and whether the copies move as they should."""

import math
from collections.abc import Sequence

import numpy as np

from geomlink import limits
from geomlink.arguments import checked
from geomlink.errors import InputError, listing, note, without_notes
from geomlink.geometry.tolerance import CLOSURE, TOLERANCE
from geomlink.geometry.vectors import as_complex
from geomlink.kinematics.branch import branch_of
from geomlink.kinematics.motion import solve
from geomlink.model import values
from geomlink.model.elements import GROUND
from geomlink.model.mechanism import Mechanism, linkage_of
from geomlink.synthesis.walker.forces import loaded
from geomlink.synthesis.walker.joints import joined
from geomlink.synthesis.walker.legs import Leg, Pattern, Side, legs_of

_NUDGES = np.radians([0, 7, 19])
"""A leg that is sketched at a change point has no one assembly. Then the shaft is
turned on by one of these."""
_CHECKED = (np.arange(24) + 0.37) / 24
"""Shares of the cycle, which keep off the round angles where change points lie."""


@checked
def walker(
    mechanism: Mechanism, *, legs: int = 6, mirror: bool = True, boxer: bool = False
) -> Mechanism:
    """So many copies of a leg at even phases on its crankshaft, as one mechanism.

    With ``mirror`` they come in pairs on one crank pin, the second mirrored in the
    upright through the crank's axis. With ``boxer`` the second is instead turned half
    round that axis, on a pin of its own. Names get the number of their leg.

    >>> from geomlink import load
    >>> walker(load("jansen"), legs=4).trace
    ('F1', 'F2', 'F3', 'F4')
    """
    return with_legs(mechanism, legs, mirror=mirror, boxer=boxer)[0]


def with_legs(
    mechanism: Mechanism, count: int, *, mirror: bool, boxer: bool
) -> tuple[Mechanism, list[Leg]]:
    """The walker, and where each of its legs stands."""
    count = values.whole(count, "`legs`", 2)
    limits.within(count, limits.LINKS_ON_A_PIN, "`legs`")
    if boxer and not mirror:
        raise InputError("`boxer` gives pairs and `mirror=False` single legs; give one")
    second = Side.OPPOSED if boxer else Side.MIRRORED if mirror else None
    if second and count % 2:
        raise InputError(
            f"`legs`: {second.name.lower()} legs come in pairs, so give an even number"
            + ("" if boxer else ", or do not mirror them")
        )
    pattern = _as_pattern(mechanism)
    for nudge in _NUDGES.tolist():
        # The leg's own notes have been given, and need not be for each copy.
        with without_notes():
            legs = legs_of(pattern, count, second, mechanism.sketch_input + nudge)
            bare = joined(legs)
            fault = _fault(bare, legs)
        if not fault:
            whole = loaded(bare, legs)
            _note_changes(mechanism, nudge)
            return whole, legs
    raise linkage_of(mechanism).error(f"the legs do not move as one: {fault}")


def _as_pattern(mechanism: Mechanism) -> Pattern:
    linkage = linkage_of(mechanism)
    driver = mechanism.driver
    crank = driver.link

    def refusal(cause: str) -> InputError:
        needs = "a leg needs one crank that turns fully on the ground"
        return linkage.error(f"{needs}, but {cause}")

    if len(linkage.drivers) > 1:
        raise refusal(f"this has the drivers {listing(linkage.drivers)}")
    if linkage.timetable:
        raise refusal("its driver has moves")
    if crank is None:
        raise refusal("its driver is a cylinder")
    axes = [name for name in linkage.links[crank] if name in linkage.fixed]
    if driver.on not in (None, GROUND) or not axes:
        raise refusal(f"{crank} is not driven about a point of the ground")
    whole = branch_of(mechanism).whole
    if not whole.period:
        stops = math.isfinite(whole.high.at - whole.low.at)
        raise refusal(f"{crank} only rocks" if stops else "its motion never repeats")
    laps = (driver.range[1] - driver.range[0]) / whole.period if driver.range else 1
    if abs(laps - round(laps)) > TOLERANCE:
        raise refusal(f"{crank} has stops; delete its range")
    return Pattern(mechanism, crank, axes[0], round(laps) * whole.period)


def _fault(bare: Mechanism, legs: Sequence[Leg]) -> str | None:
    """Why the walker, solved afresh, does not move each point as its pattern does."""
    pattern = legs[0].pattern
    turns = pattern.cycle * _CHECKED
    try:
        motion = solve(bare, bare.sketch_input + turns, order=0)
    except InputError as error:
        return str(error)
    for leg in legs:
        own = solve(pattern.mechanism, leg.at + leg.sense * turns, order=0)
        for name, copy in leg.points.items():
            wanted = [leg.placed(at) for at in as_complex(own.position(name))]
            misses = abs(as_complex(motion.position(copy)) - wanted)
            if not misses.max() <= CLOSURE * bare.size:
                return f"{copy} leaves the path of {name}"
    return None


def _note_changes(mechanism: Mechanism, nudge: float) -> None:
    if nudge:
        note(
            f"The shaft is sketched {math.degrees(nudge):g}° further on, to keep every "
            "leg off its change points."
        )
    if mechanism.parameters:
        note(
            "The walker has the parameters' values, and not their names. To change "
            "one, change the leg and copy it again."
        )
    if mechanism.measures:
        note(f"The measures of one leg were left out: {listing(mechanism.measures)}.")
