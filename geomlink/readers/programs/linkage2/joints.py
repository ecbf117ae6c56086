"""The bodies with their sliders and gears, as geomlink has them."""

import math
from dataclasses import dataclass, field, replace

from geomlink.errors import InputError, listing
from geomlink.geometry.tolerance import CLOSURE
from geomlink.geometry.vectors import cross, unit
from geomlink.model.contacts import Gears
from geomlink.model.elements import GROUND, Slider
from geomlink.readers.programs.linkage2.bodies import Bodies
from geomlink.readers.programs.linkage2.drawing import Ratio, Slot


@dataclass
class Machine:
    points: dict[str, complex]
    links: dict[str, list[str]]
    sliders: list[Slider] = field(default_factory=list)
    gears: list[Gears] = field(default_factory=list)
    lengths: dict[tuple[str, str], float] = field(default_factory=dict)
    motors: dict[str, str] = field(default_factory=dict)
    """The link that each input's anchor turns."""
    actuators: dict[str, tuple[str, str]] = field(default_factory=dict)

    def holding(self, *points: str) -> list[str]:
        """The links that have all of these, with the ground first."""
        wanted = set(points)
        return [link for link, own in self.links.items() if wanted.issubset(own)]


def machine_of(bodies: Bodies, remarks: list[str]) -> Machine:
    drawing = bodies.drawing
    machine = Machine(drawing.points, bodies.members)
    for anchor in drawing.motors:
        turned = [body for body in bodies.holding(anchor) if body != GROUND]
        if turned:
            machine.motors[anchor] = turned[0]
        else:
            remarks.append(f"the input {anchor} turns nothing, and is left out.")
    for name in drawing.actuators:
        foot, eye = drawing.links[name]
        machine.actuators[name] = foot, eye
    for name, (eye, line) in bodies.rods.items():
        machine.sliders.append(Slider(eye, on=bodies.of(name), along=line))
    for ratio in drawing.ratios:
        _add_gears(machine, bodies, ratio, remarks)
    centres: dict[tuple[str, complex], str] = {}
    for slot in drawing.slots:
        guide, line = _guide(bodies, slot)
        if slot.pin in machine.links[guide]:
            continue
        if slot.radius:
            _add_arc(machine, bodies, slot, guide, centres, remarks)
        else:
            _add_slider(machine, Slider(slot.pin, on=guide, along=line))
    return machine


def _guide(bodies: Bodies, slot: Slot) -> tuple[str, tuple[str, str]]:
    """The body that has a slot, and two points of it on the slot's chord."""
    first, second = slot.ends
    if bodies.drawing.points[first] == bodies.drawing.points[second]:
        raise InputError(f"the limits of {slot.pin}, {first} and {second}, coincide")
    for body in bodies.holding(first, second):
        return body, slot.ends
    for name, (eye, line) in bodies.rods.items():
        if {eye, line[0]} == {first, second}:
            return bodies.of(name), line
    raise InputError(
        f"{slot.pin} slides between {first} and {second}, which are not on one link"
    )


def _add_slider(machine: Machine, new: Slider) -> None:
    """A link's second pin in one slot makes the first a prismatic joint."""
    at = machine.points
    way = unit(at[new.along[1]] - at[new.along[0]])
    for number, old in enumerate(machine.sliders):
        if set(old.along) != set(new.along):
            continue
        riders = machine.holding(old.point, new.point)
        span = at[new.point] - at[old.point]
        is_along = abs(cross(way, span)) < CLOSURE * abs(span)
        if riders and is_along and old.link in (None, riders[0]):
            machine.sliders[number] = replace(old, link=riders[0])
            return
    machine.sliders.append(new)


def _add_arc(
    machine: Machine,
    bodies: Bodies,
    slot: Slot,
    guide: str,
    centres: dict[tuple[str, complex], str],
    remarks: list[str],
) -> None:
    """A pin in an arc moves as on a bar from its centre."""
    drawing = bodies.drawing
    first, second = (machine.points[end] for end in slot.ends)
    half = abs(second - first) / 2
    radius = max(abs(slot.radius), half)
    left = math.copysign(math.sqrt(radius**2 - half**2), slot.radius)
    at = (first + second) / 2 + 1j * unit(second - first) * left
    # Two pins in one arc share its centre.
    if (guide, at) not in centres:
        centres[guide, at] = drawing.add_point(f"{slot.pin}_centre", at)
        machine.links[guide].append(centres[guide, at])
    centre = centres[guide, at]
    bar = drawing.names.new(f"{slot.pin}_arc", "arc")
    machine.links[bar] = [centre, slot.pin]
    if not math.isclose(abs(machine.points[slot.pin] - at), radius, rel_tol=CLOSURE):
        machine.lengths[centre, slot.pin] = radius
    remarks.append(
        f"the arc of {slot.pin} became {bar}, a bar from its centre that moves alike."
    )


def _add_gears(
    machine: Machine, bodies: Bodies, ratio: Ratio, remarks: list[str]
) -> None:
    first, second = (bodies.of(gear) for gear in ratio.gears)
    one, other = (bodies.drawing.links[gear][0] for gear in ratio.gears)
    if one == other or not machine.holding(one, other):
        remarks.append(
            f"the ratio of {listing(ratio.gears)} is left out, since no link holds "
            "their centres apart."
        )
    elif first != second:
        kind = "belt" if ratio.is_chain else "external"
        pair = Gears(
            links=(first, second), centres=(one, other), teeth=ratio.sizes, kind=kind
        )
        machine.gears.append(pair)
