"""All the fields of a mechanism, checked in the order in which they need each other."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TypeVar

from geomlink import limits
from geomlink.errors import InputError
from geomlink.model import values
from geomlink.model.contacts import Follower, Gears, by_name
from geomlink.model.elements import (
    DRIVER,
    GROUND,
    TIME,
    Changed,
    Driver,
    Frozen,
    Spring,
)
from geomlink.model.parameters.formulas import parsed, resolved_parameters
from geomlink.model.units import unit_named
from geomlink.model.validation import bars, contacts, drivers, forces, loads
from geomlink.model.validation.friction import frictions
from geomlink.model.validation.lengths import frozen_lengths
from geomlink.model.validation.marks import Marker
from geomlink.model.validation.scope import Scope, entries, new_name, table

T = TypeVar("T")


def checked(**given: object) -> dict[str, object]:
    """The fields as frozen values, or an error that names the key."""
    return _checked(given, is_finished=True)


def checked_unfinished(**given: object) -> dict[str, object]:
    """The same while a linkage is being drawn.

    It may lack the ground and a driver, and have points that belong to nothing.
    """
    return _checked(given, is_finished=False)


def _checked(given: Mapping[str, object], *, is_finished: bool) -> dict[str, object]:
    parameters = _parameters(given["parameters"])
    typed_points = table(given["points"], "points", limits.POINTS)
    typed_links = table(given["links"], "links", limits.LINKS)
    scope = Scope(parameters, typed_points)

    def each(key: str, check: Callable[[object, str, Scope], T]) -> tuple[T, ...]:
        return tuple(check(*entry, scope) for entry in entries(given[key], key))

    scope.points = points = {
        new_name(name, "points"): bars.point(at, f"points.{name}", scope)
        for name, at in typed_points.items()
    }
    scope.links = links = bars.links(typed_links, scope)
    if is_finished:
        bars.check_ground(links)
    links.setdefault(GROUND, ())
    sliders = each("sliders", bars.slider)
    if is_finished:
        bars.check_placed(scope, sliders)
    gears = each("gears", contacts.gears)
    rolls = each("rolls", contacts.roll)
    curves = {
        new_name(name, "curves"): contacts.curve(entry, f"curves.{name}", scope)
        for name, entry in table(given["curves"], "curves", limits.LINKS).items()
    }
    if gears or rolls or curves:
        marker = Marker(points, links)
        marker.mark_wheels(gears, rolls, curves, sliders)
        curves = {name: marker.with_centre(name, curves[name]) for name in curves}
    followers = each("followers", partial(contacts.follower, curves=curves))
    springs = each("springs", forces.spring)
    _check_names(gears, followers, springs, len(rolls))

    driver, named = TIME, dict[str, Driver]()
    if is_finished or given["driver"] != TIME or given["drivers"]:
        driver, named = drivers.drivers(given["driver"], given["drivers"], scope)
    for name, own in (named or {DRIVER: driver}).items():
        drivers.check_axes(name, own, scope)
    masses = table(given["masses"], "masses").items()
    gravity = given["gravity"]
    measures = _measures(given["measures"])
    return {
        "name": values.string(given["name"], "name"),
        "units": unit_named(values.string(given["units"], "units")),
        "parameters": parameters,
        "points": Frozen(points),
        "links": Frozen(links),
        "trace": tuple(dict.fromkeys(scope.some_points(given["trace"], "trace"))),
        "lengths": frozen_lengths(given["lengths"], scope),
        "sliders": sliders,
        "gears": gears,
        "rolls": rolls,
        "curves": Frozen(curves),
        "followers": followers,
        "driver": driver,
        "drivers": Frozen(named),
        "masses": Frozen(dict(forces.mass(*item, scope) for item in masses)),
        "loads": each("loads", partial(loads.load, driver=driver, measures=measures)),
        "springs": springs,
        "friction": frictions(
            given["friction"], scope, sliders, [driver, *named.values()]
        ),
        "gravity": None if gravity is None else scope.pair(gravity, "gravity"),
        "measures": measures,
    }


def _parameters(given: object) -> Mapping[str, float]:
    found = resolved_parameters(table(given, "parameters", limits.PARAMETERS))
    return Changed(found, given.before) if isinstance(given, Changed) else Frozen(found)


def _measures(given: object) -> Mapping[str, str]:
    """Only their grammar is checked here: what they name are a table's columns."""
    measures = {}
    for name, text in table(given, "measures", limits.PARAMETERS).items():
        where = f"measures.{new_name(name, 'measures')}"
        measures[name] = values.string(text, where)
        parsed(measures[name], where)
    return Frozen(measures)


def _check_names(
    gears: Sequence[Gears],
    followers: Sequence[Follower],
    springs: Sequence[Spring],
    rolls: int,
) -> None:
    """Each names its columns, so no two may share a name."""
    named = [*by_name(gears, "gear"), *by_name(followers, "follower")]
    named += by_name(springs, "spring")
    taken = {"shaking", *(f"roll{number + 1}" for number in range(rolls))}
    for name, count in Counter(name for name, _ in named).items():
        if name in taken:
            raise InputError(f"name: other columns are named '{name}'; choose another")
        if count > 1:
            raise InputError(
                f"name: two gears, followers or springs are named '{name}'"
            )
