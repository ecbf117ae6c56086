"""From the joints of Pyslvs to a mechanism."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from geomlink import limits
from geomlink.errors import InputError, listing, unknown, without_notes
from geomlink.files.text import PathLike
from geomlink.geometry.vectors import unit
from geomlink.kinematics.branch import branch_of
from geomlink.model.elements import GROUND, Driver, Slider
from geomlink.model.mechanism import Mechanism
from geomlink.readers.programs.common import reading
from geomlink.readers.programs.draft import Draft, direction
from geomlink.readers.programs.pyslvs.expression import Joint
from geomlink.readers.programs.pyslvs.project import read_project

# Each costs a solution of the whole mechanism.
_MOST_TRIED = 8


def read(
    path: PathLike, *, units: str | None = None, driver: Sequence[str] = ()
) -> Mechanism:
    """``driver`` has links, or sliders' points, which replace the file's inputs."""
    with reading(path) as remarks:
        joints, inputs = read_project(path)
        draft = _draft(joints, remarks)
        if driver:
            drivers = dict(_named(draft, name) for name in driver)
        elif inputs:
            drivers = _paired(draft, inputs)
        else:
            drivers = _assumed(draft)
        title = Path(path).stem.removesuffix(".pyslvs")
        mechanism = draft.finished(path, title, units, drivers)
        if len(drivers) > 1:
            remarks.append("it has no speeds, so each input runs at 1 per second.")
        return mechanism


def _draft(joints: Sequence[Joint], remarks: list[str]) -> Draft:
    if not joints:
        raise InputError("its mechanism has no joints")
    draft = Draft(remarks)
    points = [draft.point_names.new(f"P{number}", "") for number in range(len(joints))]
    typed = dict.fromkeys(link for joint in joints for link in joint.links)
    limits.within(len(typed), limits.LINKS, "links")
    titles = {
        link: link if link == GROUND else draft.link_names.new(link, "L")
        for link in typed
    }
    draft.links |= {title: [] for title in titles.values()}
    slots = []
    for point, joint in zip(points, joints, strict=True):
        draft.points[point] = joint.at
        links = [titles[link] for link in dict.fromkeys(joint.links)]
        # A slider's pin is no point of the link that has the slot.
        if joint.kind != "R" and links:
            on, *links = links
            slots += [(point, joint, on, link) for link in links[: _held(joint)]]
        for link in links:
            draft.links[link].append(point)
    limits.within(len(slots), limits.LINKS, "sliders")
    for point, joint, on, link in slots:
        along = draft.guide(on, joint.at, direction(joint.degrees))
        block = link if joint.kind == "P" else None
        draft.sliders.append(Slider(point, on=on, along=along, link=block))
    draft.prune()
    if not draft.links[GROUND]:
        raise InputError("no joint is on the link ground, so nothing is fixed")
    return draft


def _held(joint: Joint) -> int:
    """How many sliders a joint is: a P keeps each of its links from turning."""
    return len(joint.links) if joint.kind == "P" else 1


def _paired(draft: Draft, inputs: Sequence[tuple[int, int]]) -> dict[str, Driver]:
    drivers = {}
    for numbers in dict.fromkeys(inputs):
        base, drive = (f"P{number}" for number in numbers)
        where = f"the input from {base} to {drive}"
        if not {base, drive} <= draft.points.keys():
            raise InputError(f"{where} has a joint that no link holds")
        if base == drive:
            drivers[f"slide_{base}"] = _sliding(draft, base)
            continue
        if draft.points[base] == draft.points[drive]:
            raise InputError(f"{where} has no direction, since they are at one place")
        link = draft.pointer(base, drive, "the input")
        if link == GROUND or link in drivers:
            cause = "is fixed" if link == GROUND else "has an input already"
            raise InputError(f"{where} is on the link {link}, which {cause}")
        if drive in draft.links[link]:
            draft.lead_with(link, base, drive)
        drivers[link] = Driver(link=link)
    return drivers


def _sliding(draft: Draft, point: str) -> Driver:
    """The distance from a point far back on the slot, so that it grows along it."""
    slider = next((each for each in draft.sliders if each.point == point), None)
    if slider is None:
        raise InputError(f"an input slides {point}, which is no slider")
    first, second = (draft.points[name] for name in slider.along)
    behind = draft.points[point] - 2 * draft.size() * unit(second - first)
    origin = draft.mark(slider.on, behind)
    draft.remarks.append(
        f"{point} is driven by its distance from {origin}, on its slot."
    )
    return Driver(between=(origin, point))


def _named(draft: Draft, typed: str) -> tuple[str, Driver]:
    riders = [slider.point for slider in draft.sliders]
    known = [*(link for link in draft.links if link != GROUND), *riders]
    name = next((each for each in known if each.casefold() == typed.casefold()), None)
    if name is None:
        raise InputError(f"`driver`: {unknown('link or slider', typed, known)}")
    for slider in draft.sliders:
        # Such a link cannot turn.
        if name == slider.point or {slider.link, slider.on} == {name, GROUND}:
            return f"slide_{slider.point}", _sliding(draft, slider.point)
    return name, _turning(draft, name)


def _turning(draft: Draft, link: str) -> Driver:
    """A link's angle counts from its fixed pivot, if it has one."""
    draft.links[link].sort(key=lambda point: point not in draft.links[GROUND])
    return Driver(link=link)


def _assumed(draft: Draft) -> dict[str, Driver]:
    """The first crank, or else the first rocker."""
    fixed = set(draft.links[GROUND])
    pivoted = [
        link
        for link, members in draft.links.items()
        if link != GROUND and fixed.intersection(members)
    ]
    turns_fully = {}
    for link in pivoted[:_MOST_TRIED]:
        with suppress(InputError), without_notes():
            tried = draft.mechanism({link: _turning(draft, link)})
            turns_fully[link] = bool(branch_of(tried).period)
            if turns_fully[link]:
                break
    if not turns_fully:
        choices = listing((link for link in draft.links if link != GROUND), "or")
        raise InputError(
            "it names no input, and no one link on a fixed pivot drives it; "
            f"give `driver` with one for each freedom, of {choices}"
        )
    link = max(turns_fully, key=turns_fully.__getitem__)
    draft.remarks.append(
        f"it names no input, so {link} drives; `driver` picks another."
    )
    return {link: Driver(link=link)}
