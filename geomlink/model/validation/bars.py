"""Points, links and sliders."""

from collections.abc import Mapping, Sequence

from geomlink.errors import InputError
from geomlink.model.elements import GROUND, Offset, Pair, Slider
from geomlink.model.parameters.formulas import DEGREE
from geomlink.model.validation.scope import Scope, instance, link_name, new_name


def point(given: object, where: str, scope: Scope) -> Pair | Offset:
    if not isinstance(given, Offset):
        return scope.pair(given, where)
    return Offset(
        scope.point(given.origin, f"{where}.from"),
        scope.point(given.toward, f"{where}.toward"),
        scope.number(given.distance, f"{where}.distance"),
        angle=scope.number(given.angle, f"{where}.angle", DEGREE),
    )


def links(given: Mapping[str, object], scope: Scope) -> dict[str, tuple[str, ...]]:
    found: dict[str, tuple[str, ...]] = {}
    for typed, listed in given.items():
        name = link_name(new_name(typed, "links"))
        where = f"links.{typed}"
        members = scope.some_points(listed, where)
        if name in found:
            raise InputError(f"{where}: the link '{name}' is given twice")
        if not members or len(set(members)) < len(members):
            raise InputError(
                f"{where}: a link lists at least one point, and each only once"
            )
        found[name] = members
    return found


def check_ground(links: Mapping[str, object]) -> None:
    if GROUND not in links:
        raise InputError(
            'links: there is no fixed link; add one, as in ground = ["O", "Q"]'
        )


def check_placed(scope: Scope, sliders: Sequence[Slider]) -> None:
    """Every point belongs to a link or a slider, and an offset one to its link."""
    used = {name for members in scope.links.values() for name in members}
    used |= {each.point for each in sliders}
    for name, at in scope.points.items():
        if name not in used:
            raise InputError(
                f"points.{name}: the point belongs to no link; add it to one in [links]"
            )
        if isinstance(at, Offset) and not scope.links_with(name, at.origin, at.toward):
            raise InputError(
                f"points.{name}: no link has all of {name}, {at.origin} and {at.toward}"
            )


def slider(entry: object, where: str, scope: Scope) -> Slider:
    given = instance(entry, where, Slider)
    rider = scope.point(given.point, f"{where}.point")
    on = scope.link(given.on, f"{where}.on")
    along = scope.line(given.along, f"{where}.along", on)
    if rider in scope.links[on]:
        raise InputError(
            f"{where}: {rider} is a point of {on}, so it cannot slide on it; "
            f"take it out of links.{on}"
        )
    link = None
    if given.link is not None:
        link = scope.link(given.link, f"{where}.link")
        scope.member(rider, f"{where}.point", link)
    return Slider(rider, on=on, along=along, link=link)
