"""Adding points, links and elements, from the spots that were clicked."""

from itertools import combinations

from geomlink.editor.edits.change import PIVOTS, TRACERS, VISIBLY_ROUGH, Change
from geomlink.editor.edits.removing import drop_what_is_void
from geomlink.editor.messages import Message
from geomlink.errors import InputError
from geomlink.geometry.vectors import distance_to_segment, dot, unit
from geomlink.model.elements import GROUND
from geomlink.model.mechanism import linkage_of

_TEETH = [20, 40]
_NEWTONS = 100


def spots_of(change: Change, edit: Message, least: int) -> list[Message]:
    """Those that were clicked, on a sketch that is made to look as the screen did."""
    change.settle(change.draft.pose, VISIBLY_ROUGH)
    return _clicked(edit, least)


def _clicked(edit: Message, least: int) -> list[Message]:
    spots = edit.parts("spots")
    if len(spots) < least:
        raise InputError(f"click on {'two places' if least > 1 else 'a place'} first")
    return spots


def joint(change: Change, edit: Message) -> None:
    change.spot(spots_of(change, edit, 1)[0])


def pivot(change: Change, edit: Message) -> None:
    """Fix a point, or free one that is fixed."""
    spot = spots_of(change, edit, 1)[0]
    point = change.spot(spot, PIVOTS)
    if point not in change.draft.fixed:
        change.add_to(GROUND, point)
        return
    change.links[GROUND].remove(point)
    drop_what_is_void(change)


def link(change: Change, edit: Message) -> None:
    """A bar or a plate. One that covers a link, and no more of it, enlarges that."""
    members = list(dict.fromkeys(map(change.spot, spots_of(change, edit, 2))))
    if len({change.at[point] for point in members}) < 2:
        raise InputError("a link needs two different points")
    if whole := change.links_with(*members):
        raise InputError(f"these points are joined already, by {whole[0]}")
    for name, own in change.links.items():
        if name != GROUND and len(own) > 1 and set(own) < set(members):
            own += [point for point in members if point not in own]
            return
    change.new_link("bar" if len(members) == 2 else "plate", members)


def trace(change: Change, edit: Message) -> None:
    """Trace a point, or no longer. A new one goes into the nearest link."""
    spot = _clicked(edit, 1)[0]
    nearest = "" if "point" in spot else _nearest_link(change, spot.point("at"))
    point = change.spot(spot, TRACERS, empty=nearest)
    traced = list(change.keys.get("trace", []))
    if point not in traced:
        change.keys["trace"] = [*traced, point]
        return
    traced.remove(point)
    change.keys["trace"] = traced
    if not traced:
        del change.keys["trace"]
        if (working := change.finished().mechanism) is not None:
            (last,) = linkage_of(working).traced
            change.said.append(f"No point is chosen, so the last is traced: {last}.")


def _nearest_link(change: Change, at: complex) -> str:
    links = [link for link in change.draft.moving_links if change.links[link][1:]]
    if not links:
        raise InputError("a traced point is a point of a link; draw one first")
    return min(links, key=lambda link: _nearest_side(change, link, at)[0])


def _nearest_side(change: Change, link: str, at: complex) -> tuple[float, list[str]]:
    """The distance to the nearest line between two of a link's points, and those."""
    sides = [list(pair) for pair in combinations(change.links[link], 2)]
    if not sides:
        raise InputError(f"{link} has one point, and so no line to slide on")
    ends = ([change.at[point] for point in side] for side in sides)
    distances = [float(distance_to_segment(at, *each)) for each in ends]
    return min(zip(distances, sides, strict=True))


def slider(change: Change, edit: Message) -> None:
    """The first spot slides: on the link at the second, or on the ground toward it."""
    first, second, *_ = spots_of(change, edit, 2)
    rider = change.spot(first)
    on = second.text("link") or GROUND
    if "point" in second:
        owners = change.links_with(change.point(second.text("point")))
        others = [link for link in owners if rider not in change.links[link]]
        on = GROUND if GROUND in others or not others else others[0]
    if rider in change.links.get(on, ()):
        raise InputError(f"{rider} is a point of {on}, so it cannot slide on it")
    if on == GROUND:
        along = _new_guide(change, rider, second)
    else:
        _, along = _nearest_side(change, change.link(on), second.point("at"))
        _set_on_line(change, rider, along)
    block = change.new_link("block", [rider])
    change.append("sliders", {"point": rider, "on": on, "along": along, "link": block})


def _new_guide(change: Change, rider: str, toward: Message) -> list[str]:
    way = toward.point("at") - change.at[rider]
    if not way:
        raise InputError("click a second place, to give the slider its direction")
    far = change.spot(toward, empty=GROUND)
    change.add_to(GROUND, far)
    return [change.new_point(change.at[rider] - way / 2, PIVOTS, GROUND), far]


def _set_on_line(change: Change, point: str, line: list[str]) -> None:
    entry = change.points[point]
    if isinstance(entry, list) and not any(isinstance(each, str) for each in entry):
        first, second = (change.at[end] for end in line)
        way = unit(second - first)
        change.put_point(point, first + way * dot(way, change.at[point] - first))


def gears(change: Change, edit: Message) -> None:
    """Two wheels about two centres. A link that turns there already is the wheel."""
    spots = spots_of(change, edit, 2)[:2]
    centres = [change.spot(spot, empty=GROUND) for spot in spots]
    for centre in centres:
        if not change.links_with(centre):
            change.add_to(GROUND, centre)
    carriers = change.links_with(*centres)
    apart = change.at[centres[1]] - change.at[centres[0]]
    if not (carriers and apart):
        raise InputError("gears need two centres that one link, or the ground, holds")
    wheels = []
    for centre, teeth in zip(centres, _TEETH, strict=True):
        turning = [each for each in change.links_with(centre) if each not in carriers]
        if not turning:
            radius = round(0.6 * abs(apart) * teeth / sum(_TEETH), change.digits)
            mark = change.new_point(change.at[centre] + 1j * radius)
            turning = [change.new_link("wheel", [centre, mark])]
        wheels.append(min(turning, key=GROUND.__eq__))
    change.append("gears", {"links": wheels, "centres": centres, "teeth": _TEETH[:]})


def spring(change: Change, edit: Message) -> None:
    """It is slack as drawn."""
    ends = [change.spot(spot, empty=GROUND) for spot in spots_of(change, edit, 2)[:2]]
    free = round(abs(change.at[ends[1]] - change.at[ends[0]]), change.digits)
    change.append("springs", {"between": ends, "rate": 1, "free": free})


def load(change: Change, edit: Message) -> None:
    """A force on the first spot, toward the second."""
    first, second, *_ = _clicked(edit, 2)
    if "point" not in first and "link" not in first:
        raise InputError("a load acts on a point or a link; click on one first")
    point = change.spot(first)
    force = _NEWTONS * unit(second.point("at") - change.at[point] or -1j)
    components = [round(force.real, 1), round(force.imag, 1)]
    change.append("loads", {"point": point, "force": components})
