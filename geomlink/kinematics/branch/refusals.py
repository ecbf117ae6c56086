"""Why a mechanism cannot move as its file says, in words."""

import math
from collections import defaultdict
from collections.abc import Sequence

from geomlink.errors import InputError, listing
from geomlink.geometry.tolerance import CLOSURE
from geomlink.kinematics.branch.tracks import End
from geomlink.kinematics.chain import Chain
from geomlink.kinematics.search import UnclosedError
from geomlink.kinematics.structure import Structure
from geomlink.kinematics.system.forms import Form
from geomlink.model.validation.drivers import key_of


class StuckError(InputError):
    """A move that the links cannot follow."""

    time = 0.0
    """When they stick, in seconds."""


def locked(chain: Chain, links: Sequence[str], reason: str = "") -> InputError:
    count = len(chain.linkage.drivers)
    return _fight(chain) or chain.linkage.error(
        f"links: mobility is {count - 1}, not {count}: {listing(links)} are "
        f"locked{reason}"
    )


def _fight(chain: Chain) -> InputError | None:
    """The error for too many drivers, if that is what keeps a loop from closing."""
    if len(chain.linkage.drivers) < 2 or not chain.structure.redundancy:
        return None
    fighting = _surplus_drivers(chain)
    if len(fighting) < 2:
        return None
    return chain.linkage.error(
        f"drivers: there are more than the mobility, and {listing(fighting)} fight: "
        "each is held by the rest. Remove one"
    )


def _surplus_drivers(chain: Chain) -> list[str]:
    """Those without which every link would still be held. They are the last joints."""
    joints = chain.structure.joints
    names = list(chain.linkage.drivers)
    surplus = []
    for number, name in enumerate(names, len(joints) - len(names)):
        try:
            Structure(joints[:number] + joints[number + 1 :], chain.structure.points)
        except InputError:
            continue
        surplus.append(name)
    return surplus


def check_moves(chain: Chain, end: End, group: int) -> None:
    """A limit only cuts steady motion short. But a move must get where it is sent."""
    linkage = chain.linkage
    timetable = linkage.timetable
    if not timetable or end.at > timetable.duration - CLOSURE * timetable.scale:
        return
    names = list(linkage.drivers)
    causes = {names[number] for number in _drivers_of(chain.structure, group)}
    moves = [
        f"{key_of(name)}.moves[{number}]"
        for name, number in timetable.moves_at(end.at)
        if name in causes
    ]
    if moves:
        links = chain.structure.groups[group].links
        why = end.reason or f"{listing(links)} are at a dead centre"
        cause = linkage.error(
            f"{listing(moves)}: the motion leaves the reachable range at "
            f"{linkage.said(end.at)}: {why}"
        )
        error = StuckError(str(cause))
        error.time = end.at
        raise error


def _drivers_of(structure: Structure, index: int) -> set[int]:
    """The numbers of the drivers that move a group."""
    inputs = structure.system.inputs
    moved_by: dict[int | str | None, set[int]] = defaultdict(set)
    """For each coordinate and each point."""
    moved_by |= {driver.coordinate: {n} for n, driver in enumerate(inputs)}

    def behind(form: Form) -> set[int]:
        points = [name for _, name in form.points]
        factors = [each for term in form.terms for each in (term.angle, term.travel)]
        return {n for key in (*points, *factors) for n in moved_by[key]}

    found: set[int] = set()
    groups = structure.groups[: index + 1]
    for stage, group in zip(structure.stages, groups, strict=False):
        for point, form in stage.placements.items():
            moved_by[point] = behind(form)
        found = {n for form in group.loops for n in behind(form)}
        for each in group.relations:
            found.update(*(moved_by[key] for key in each.relation.coordinates))
        moved_by |= dict.fromkeys(group.unknowns, found)
    return found


def unclosed(
    chain: Chain, at: float, error: UnclosedError, more: str = ""
) -> InputError:
    linkage = chain.linkage
    followers = [name for name in error.links if name in linkage.followers]
    cause = f"{followers[0]} does not touch its curve" if followers else "lengths"
    message = (
        f"{cause}: the loop through {listing(error.links)} cannot close with the "
        f"input at {linkage.said(at)}"
    )
    if not math.isnan(error.miss):
        message += f": it misses by {error.miss:.4g} {linkage.units}"
    if chain.structure.redundancy:
        message += (
            ". It has more links than it needs: unless they fit exactly, mobility is 0"
        )
    return _fight(chain) or linkage.error(message + more)
