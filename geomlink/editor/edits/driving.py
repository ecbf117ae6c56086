"""Choosing the drivers. A new one that finds no freedom left replaces the last."""

import math
from itertools import chain, count

from geomlink.editor.document.freedom import Freedom
from geomlink.editor.document.keys import at_place
from geomlink.editor.edits.building import spots_of
from geomlink.editor.edits.change import Change, unused
from geomlink.editor.edits.removing import drop_what_is_void
from geomlink.editor.messages import Message
from geomlink.errors import InputError
from geomlink.files.plain import round_up
from geomlink.files.toml import Keys
from geomlink.model.drive.starts import start_of
from geomlink.model.elements import DRIVER, GROUND, Driver
from geomlink.model.loads import goes_by_input

_RPM = 30
_SWING = 30
"""Degrees to each side, between new stops."""


def motor(change: Change, edit: Message) -> None:
    """It turns a link against the ground, or else against one that it is pinned to."""
    link = _turned(change, edit.parts("spots"))
    members = change.links[link]
    if len(members) < 2:
        raise InputError(f"{link} only slides; drive it with a cylinder")
    if any(driver.link == link for driver in change.draft.drivers.values()):
        raise InputError(f"{link} is a driver already")
    pinned = [other for point in members for other in change.links_with(point)]
    others = [other for other in pinned if other != link and change.links[other][1:]]
    driven = [driver.link for driver in change.draft.drivers.values()]
    keys: Keys = {"link": link}
    if others and GROUND not in pinned:
        keys["on"] = max(others, key=driven.__contains__)
    _add(change, link, Driver(**keys), keys | {"rpm": _RPM})


def _turned(change: Change, spots: list[Message]) -> str:
    """The link that was clicked, or one that turns on the point that was."""
    for spot in spots:
        if "link" in spot and spot.text("link") != GROUND:
            return change.link(spot.text("link"))
        owners = change.links_with(spot.text("point"))
        if moving := [link for link in owners if link != GROUND]:
            driven = [driver.link for driver in change.draft.drivers.values()]
            return min(moving, key=driven.__contains__)
    raise InputError("click on the link that the motor is to turn")


def cylinder(change: Change, edit: Message) -> None:
    first, second, *_ = spots_of(change, edit, 2)
    ends = change.spot(first, empty=GROUND), change.spot(second, empty=GROUND)
    if rigid := change.links_with(*ends):
        raise InputError(
            f"both ends are on {rigid[0]}, so the cylinder could not move; put one on "
            "another link"
        )
    speed = round_up(change.draft.size / 20)
    keys = {"between": list(ends), "speed": speed}
    _add(change, "cylinder", Driver(between=ends), keys)


def _add(change: Change, name: str, driver: Driver, keys: Keys) -> None:
    drivers: Keys = dict(change.keys.get("drivers", {}))
    if one := change.keys.get(DRIVER):
        drivers = {one.get("link", "cylinder"): one}
    if drivers and not Freedom(change.finished()).has_room_for(driver):
        last, _ = drivers.popitem()
        change.said.append(f"It drives instead of {last}, since no freedom was left.")
    loads, measures = change.draft.outline.loads, change.keys.get("measures", {})
    if any(goes_by_input(load, measures) for load in loads):
        change.said.append("Check the loads that go by the input: it is another now.")
    numbered = (f"{name}{number}" for number in count(2))
    drivers[unused(chain([name], numbered), drivers)] = keys
    change.keys.pop(DRIVER, None)
    change.keys.pop("drivers", None)
    change.keys |= {"drivers": drivers} if len(drivers) > 1 else {DRIVER: keys}
    drop_what_is_void(change)


def stops(change: Change, edit: Message) -> None:
    """Give a driver stops to either side of the sketch, or take them away."""
    place = edit.place("place")
    drivers = change.draft.drivers
    if place != (DRIVER,) and (len(place) != 2 or place[0] != "drivers"):
        raise InputError("only a driver has stops")
    keys = at_place(change.keys, place)
    # A file may name its only driver, and a mechanism then forgets that name.
    driver = drivers.get(str(place[-1])) or drivers[DRIVER]
    if keys.pop("range", None):
        return
    start = start_of(driver, change.draft.outline.links, change.draft.sketch)
    if driver.rotary:
        middle = round(math.degrees(start))
        keys["range"] = [middle - _SWING, middle + _SWING]
    else:
        keys["range"] = [round(share * start, change.digits) for share in (0.8, 1.2)]
