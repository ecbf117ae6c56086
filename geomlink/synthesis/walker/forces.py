"""The legs' masses, loads, springs and friction.

Each is mirrored or turned with its leg. What acts only between the shaft and the frame
is the machine's, and stays single.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from geomlink.errors import note
from geomlink.geometry.tolerance import TOLERANCE
from geomlink.geometry.vectors import unit
from geomlink.kinematics.motion import solve
from geomlink.kinematics.winding import wound_angle
from geomlink.model.elements import (
    Component,
    Force,
    Friction,
    Load,
    Mass,
    Pair,
    Spring,
    Torque,
)
from geomlink.model.loads import goes_by_input, rewritten
from geomlink.model.mechanism import Mechanism, linkage_of
from geomlink.model.parameters.expressions import FUNCTIONS, Call, Expression
from geomlink.synthesis.walker.joints import plain, tidy
from geomlink.synthesis.walker.legs import Leg

_ARITHMETIC = {*"+-*/^", *FUNCTIONS}


def loaded(bare: Mechanism, legs: Sequence[Leg]) -> Mechanism:
    """``bare`` is what ``joined`` has made of these legs."""
    pattern = legs[0].pattern
    original = pattern.mechanism

    def having(*links: str | None) -> Sequence[Leg]:
        is_shared = {*links} <= {*pattern.shared, None}
        return legs[:1] if is_shared else legs

    masses = {
        leg.link(link): _mass(leg, mass)
        for link, mass in original.masses.items()
        for leg in having(link)
    }
    if pattern.crank in masses:
        masses[pattern.crank] = _shaft_mass(legs)
    loads = [
        _load(leg, load, bare)
        for load in original.loads
        for leg in (having(load.link) if isinstance(load, Torque) else legs)
    ]
    springs = [
        _spring(leg, spring, bare)
        for spring in original.springs
        for leg in (having(spring.link, spring.on) if spring.link else legs)
    ]
    friction = [_friction(leg, each) for each in original.friction for leg in legs]
    is_timed = any(goes_by_input(load, original.measures) for load in original.loads)
    if is_timed and any(leg.sense < 0 for leg in legs):
        note(
            "A mirrored leg goes through its cycle backwards, and so do its loads. "
            "For an engine or a pump, use `boxer`."
        )
    gravity = original.gravity
    return replace(
        bare,
        masses=masses,
        loads=loads,
        springs=springs,
        # A pin that legs share has one entry.
        friction=list({(each.pin, each.slider): each for each in friction}.values()),
        gravity=gravity and (float(gravity[0]), float(gravity[1])),
    )


def _mass(leg: Leg, mass: Mass) -> Mass:
    given = mass.centre
    centre: str | Pair
    if isinstance(given, str):
        centre = leg.points[given]
    else:
        centre = float(given[0]), leg.sense * given[1]
    return Mass(float(mass.mass), centre=centre, inertia=float(mass.inertia))


def _shaft_mass(legs: Sequence[Leg]) -> Mass:
    """One crank for each throw, summed by the parallel-axis theorem."""
    pattern = legs[0].pattern
    original = pattern.mechanism
    mass = original.masses[pattern.crank]
    members = original.links[pattern.crank]
    first, second = members[:2]
    throws: dict[frozenset[str], complex] = {}
    for leg in legs:
        pose = pattern.pose(leg.at)
        if isinstance(mass.centre, str):
            at = pose[mass.centre]
        else:
            at = pose[first] + complex(*mass.centre) * unit(pose[second] - pose[first])
        throws.setdefault(frozenset(leg.points[n] for n in members), leg.placed(at))
    centres = np.array(list(throws.values()))
    centre = complex(centres.mean())
    inertia = np.sum(mass.inertia + mass.mass * abs(centres - centre) ** 2)
    pose = legs[0].pose()
    local = (centre - pose[first]) / unit(pose[second] - pose[first])
    return Mass(
        len(centres) * mass.mass,
        centre=tidy(local, original.size),
        inertia=float(inertia),
    )


def _friction(leg: Leg, friction: Friction) -> Friction:
    return Friction(
        mu=float(friction.mu),
        pin=friction.pin and leg.points[friction.pin],
        slider=friction.slider and leg.points[friction.slider],
        diameter=plain(friction.diameter),
    )


def _angle_shift(leg: Leg, bare: Mechanism, link: str, on: str | None) -> float:
    """The pattern's angle of ``link`` on ``on``, less the leg's times its sense."""
    before = wound_angle(solve(leg.pattern.mechanism, leg.at, order=0), link, on)
    sketched = solve(bare, bare.sketch_input, order=0)
    after = wound_angle(sketched, leg.link(link), on and leg.link(on))
    return float(before - leg.sense * after)


def _spring(leg: Leg, spring: Spring, bare: Mechanism) -> Spring:
    free = float(spring.free)
    if spring.link and spring.rate:
        free = leg.sense * (free - _angle_shift(leg, bare, spring.link, spring.on))
    return Spring(
        between=spring.between and leg.pair(spring.between),
        link=spring.link and leg.link(spring.link),
        on=spring.on and leg.link(spring.on),
        force=float(spring.force),
        torque=leg.sense * spring.torque,
        rate=float(spring.rate),
        free=free,
        damping=float(spring.damping),
        name=spring.name and leg.numbered(spring.name),
    )


def _load(leg: Leg, load: Load, bare: Mechanism) -> Load:
    measures = leg.pattern.mechanism.measures
    load = rewritten(load, measures, lambda part: _in_walker(leg, bare, part))
    during = load.during and _during(leg, bare, load.during)
    if isinstance(load, Force):
        x, y = map(_signed, load.force, leg.side.value)
        return replace(load, point=leg.points[load.point], force=(x, y), during=during)
    torque = _signed(load.torque, leg.sense)
    return replace(load, link=leg.link(load.link), torque=torque, during=during)


def _signed(component: Component, sign: int) -> Component:
    if isinstance(component, str):
        return component if sign > 0 else f"-({component})"
    return sign * component


def _during(leg: Leg, bare: Mechanism, during: Pair) -> Pair:
    cycle = leg.pattern.cycle
    start, end = during
    width = end - start if end >= start else (end - start) % cycle
    first = bare.sketch_input + leg.sense * ((start if leg.sense > 0 else end) - leg.at)
    first = (first + TOLERANCE) % cycle - TOLERANCE
    return _in_even_degrees(first), _in_even_degrees(first + width)


def _in_even_degrees(angle: float) -> float:
    """Without the rounding that would show as 119.99999999999997 in the file."""
    return math.radians(round(math.degrees(angle), 10))


def _in_walker(leg: Leg, bare: Mechanism, part: Expression) -> Expression:
    """What has in the walker the value that this part of a load has in the pattern."""
    original = leg.pattern.mechanism
    if isinstance(part, Call) and part.function not in {*_ARITHMETIC, "distance"}:
        raise _uncopied(leg, part.function)
    if not isinstance(part, str) or part == "pi":
        return part
    if part in original.parameters:
        value = float(original.parameters[part])
        # Written plainly, a negative number would bind more loosely than a power.
        return value if value >= 0 else Call("-", (0.0, -value))
    if part in leg.points:
        return leg.points[part]
    if part == "input":
        shift = leg.at - leg.sense * bare.sketch_input
        return _linear(part, leg.sense, math.degrees(shift))
    return _column(leg, bare, part)


def _column(leg: Leg, bare: Mechanism, name: str) -> Expression:
    owner, _, ending = name.rpartition(".")
    x, y = leg.side.value
    centre = leg.pattern.centre
    shifts = {"x": (1 - x) * centre.real, "y": (1 - y) * centre.imag}
    of_points = dict.fromkeys(("v", "a", "slip", "slip_v", "slip_a"), 1)
    of_points |= {"x": x, "vx": x, "ax": x, "y": y, "vy": y, "ay": y}
    if owner in leg.points and ending in of_points:
        column = f"{leg.points[owner]}.{ending}"
        return _linear(column, of_points[ending], shifts.get(ending, 0.0))
    if owner in leg.pattern.mechanism.links and ending in ("angle", "omega", "alpha"):
        shift = _angle_shift(leg, bare, owner, None) if ending == "angle" else 0.0
        return _linear(f"{leg.link(owner)}.{ending}", leg.sense, math.degrees(shift))
    raise _uncopied(leg, name)


def _linear(name: str, sign: int, shift: float) -> Expression:
    shift = round(shift, 10)
    if sign < 0:
        return Call("-", (shift, name))
    return Call("+", (shift, name)) if shift else name


def _uncopied(leg: Leg, name: str) -> Exception:
    return linkage_of(leg.pattern.mechanism).error(
        f"loads: an expression with '{name}' cannot be copied to other legs. It may "
        "use the input, and the places, angles and rates of points and links"
    )
