"""From the file to a mechanism that is known to move."""

from dataclasses import replace
from pathlib import Path

from geomlink.errors import InputError, listing
from geomlink.files.text import PathLike
from geomlink.geometry.tolerance import STRAIGHT
from geomlink.kinematics.branch import branch_of
from geomlink.kinematics.branch.refusals import StuckError
from geomlink.model.elements import GROUND, TIME
from geomlink.model.mechanism import Mechanism
from geomlink.readers.programs.common import reading
from geomlink.readers.programs.linkage2.bodies import Bodies
from geomlink.readers.programs.linkage2.differences import differences
from geomlink.readers.programs.linkage2.drawing import Drawing, drawing_in
from geomlink.readers.programs.linkage2.inputs import drivers_of
from geomlink.readers.programs.linkage2.joints import Machine, machine_of
from geomlink.readers.programs.linkage2.loose import without_loose_parts
from geomlink.readers.programs.linkage2.markup import root_of
from geomlink.readers.programs.linkage2.rounding import restore_change_points

_LAST_DECIMAL = 1e-6


def read(path: PathLike) -> Mechanism:
    """The mechanism in a file of Linkage. Notes name what is not carried over."""
    with reading(path) as remarks:
        drawing = drawing_in(root_of(path), remarks)
        if not drawing.motors and not drawing.actuators:
            raise InputError("nothing drives it: give it an input or an actuator")
        machine = _driven_part(machine_of(Bodies(drawing), remarks), remarks)
        moved = restore_change_points(machine, _LAST_DECIMAL * drawing.scale)
        if moved:
            remarks.append(
                f"points were moved by up to {moved:.1g} {drawing.units}, to give back "
                "a change point that the file's rounding took."
            )
        _order_axes(machine)
        mechanism = _mechanism(drawing, machine, path)
        try:
            branch_of(mechanism)
        except StuckError as stuck:
            # Linkage runs until the links stick, where geomlink would refuse the moves.
            until = stuck.time * (1 - STRAIGHT)
            if until <= 0:
                raise
            drivers = drivers_of(drawing, machine, until)
            mechanism = replace(mechanism, driver=TIME, drivers=drivers)
            remarks.append(
                f"the links stick at {stuck.time:.4g} s, so the moves end just before."
            )
        remarks += differences(drawing, mechanism)
        return mechanism


def _driven_part(whole: Machine, remarks: list[str]) -> Machine:
    machine, links = without_loose_parts(whole)
    linked = {point for link in links for point in whole.links.get(link, ())}
    linked |= {end for ends in whole.actuators.values() for end in ends}
    points = [name for name in whole.points if name not in machine.points]
    loose = links + [name for name in points if name not in linked]
    if not machine.motors and not machine.actuators:
        cause = f": {listing(loose)} can move while the inputs stand" if loose else ""
        raise InputError(f"its inputs drive nothing{cause}")
    if loose:
        remarks.append(
            f"left out as loose, being neither driven nor held: {listing(loose)}."
        )
    return machine


def _order_axes(machine: Machine) -> None:
    """A link's angle is that of its first two points: from its pivot, and apart."""
    at = machine.points
    fixed = set(machine.links[GROUND])
    for link, points in machine.links.items():
        if link != GROUND:
            points.sort(key=lambda name: name not in fixed)
            first = at[points[0]]
            points[1:] = sorted(points[1:], key=lambda name: at[name] == first)


def _mechanism(drawing: Drawing, machine: Machine, path: PathLike) -> Mechanism:
    moving = machine.points.keys() - machine.links[GROUND]
    return Mechanism(
        name=Path(path).stem,
        units=drawing.units,
        points={name: (at.real, at.imag) for name, at in machine.points.items()},
        links=machine.links,
        lengths={"-".join(ends): each for ends, each in machine.lengths.items()},
        sliders=machine.sliders,
        gears=machine.gears,
        drivers=drivers_of(drawing, machine),
        trace=[name for name in drawing.traced if name in moving],
        source=str(path),
    )
