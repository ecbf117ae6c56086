"""The fields and buttons for what is selected. Each carries the edit that it makes."""

from collections.abc import Iterator
from itertools import combinations

from geomlink.editor.document.draft import Draft
from geomlink.editor.document.keys import LISTS, NOUNS, at_place, title_of, worded
from geomlink.editor.messages import Json, Place
from geomlink.editor.view.targets import place_of_driver
from geomlink.errors import InputError, listing
from geomlink.files.plain import figures
from geomlink.files.toml import Keys
from geomlink.model.contacts import GEAR_KINDS
from geomlink.model.elements import DRIVER, GROUND
from geomlink.model.units import METRES

_LABELS = {"rate": "Stiffness", "free": "Slack at", "force": "Steady push"}


def form_of(draft: Draft, place: Place) -> Json:
    """That of the whole file, if nothing is selected or that is gone."""
    try:
        entry = at_place(draft.keys, place)
    except InputError:
        place = ()
    forms = _Forms(draft)
    if len(place) == 2 and place[0] == "points":
        title, fields = f"Point {place[1]}", forms.point(str(place[1]))
    elif len(place) == 2 and place[0] == "links":
        title, fields = f"Link {place[1]}", forms.link(str(place[1]))
    elif place == (DRIVER,) or (len(place) == 2 and place[0] in (*NOUNS, "drivers")):
        title, fields = title_of(draft.keys, place), forms.element(place, entry)
    else:
        return {"title": "", "place": [], "fields": list(forms.whole())}
    delete = _button("Delete", "remove", place=place)
    return {"title": title, "place": place, "fields": [*fields, delete]}


def contents_of(draft: Draft) -> list[Json]:
    """All that can be selected, for a list beside the drawing."""
    keys = draft.keys
    places: list[Place] = [("points", name) for name in keys.get("points", ())]
    places += [("links", name) for name in draft.moving_links]
    places += [place_of_driver(draft, name) for name in draft.drivers]
    places += [(key, n) for key in LISTS for n in range(len(keys.get(key, ())))]
    places += [
        (key, name) for key in ("curves", "masses") for name in keys.get(key, ())
    ]
    return [{"place": place, "title": title_of(draft.keys, place)} for place in places]


def _button(label: str, kind: str, **edit: object) -> Json:
    return {"type": "button", "label": label, "edit": {"kind": kind, **edit}}


def _flag(label: str, is_on: bool, kind: str, **edit: object) -> Json:
    return _button(label, kind, **edit) | {"type": "flag", "value": is_on}


def _field(label: str, value: object, unit: str, kind: str, **edit: object) -> Json:
    text = figures(value, 8) if isinstance(value, int | float) else value
    return _button(label, kind, **edit) | {"type": "text", "value": text, "unit": unit}


def _remark(text: str) -> Json:
    return {"type": "remark", "label": text}


class _Forms:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.keys = draft.keys
        self.units = draft.outline.units

    def value(
        self, label: str, place: Place, unit: str = "", usual: object = ""
    ) -> Json:
        try:
            value = at_place(self.keys, place)
        except InputError:
            value = usual
        return _field(label, value, unit, "value", place=place)

    def whole(self) -> Iterator[Json]:
        yield self.value("Name", ("name",))
        units = self.value("Units", ("units",)) | {"value": self.units}
        yield units | {"type": "choice", "choices": list(METRES)}
        yield self.value("Gravity, y", ("gravity", 1), "m/s²", 0)
        given = self.keys.get("parameters", {})
        for name, value in self.draft.outline.parameters.items():
            field = self.value(name, ("parameters", name))
            if isinstance(given[name], str):
                yield field | {"group": "Worked out", "unit": f"= {figures(value)}"}
            else:
                yield field | {"group": "Parameters", "type": "slider"}

    def point(self, name: str) -> Iterator[Json]:
        draft, place = self.draft, ("points", name)
        entry, at = self.keys["points"][name], draft.pose[name]
        yield _field("Name", name, "", "rename", place=place)
        if isinstance(entry, dict):
            yield self.value(f"From {entry['from']}", (*place, "distance"), self.units)
            yield self.value(f"Angle to {entry['toward']}", (*place, "angle"), "°", 0)
        else:
            for axis, typed, shown in zip("xy", entry, (at.real, at.imag), strict=True):
                value = typed if isinstance(typed, str) else round(shown, 9)
                edit = {"point": name, "y": axis == "y"}
                yield _field(axis, value, self.units, "coordinate", **edit)
        links = [link for link in draft.links_with(name) if link != GROUND]
        others = dict.fromkeys(p for link in links for p in draft.outline.links[link])
        lengths = [self.length(name, other) for other in others if other != name]
        yield from lengths
        spots = [{"point": name}]
        yield _flag("Fixed pivot", name in draft.fixed, "pivot", spots=spots)
        yield _flag("Trace its path", name in draft.outline.trace, "trace", spots=spots)
        numbers = (
            entry
            if isinstance(entry, list)
            else [entry["distance"], entry.get("angle")]
        )
        if any(isinstance(each, str) for each in numbers):
            yield _remark("Expressions place it, so a drag changes their parameters.")
            yield _button("Replace them by numbers", "plain", point=name)

    def length(self, first: str, second: str) -> Json:
        draft = self.draft
        key = draft.stated.get(frozenset((first, second)))
        value = abs(draft.pose[second] - draft.pose[first])
        typed = self.keys["lengths"][key] if key else float(figures(value, 6))
        ends = {"from": first, "to": second}
        field = _field(f"{first}–{second}", typed, self.units, "length", **ends)
        if key:
            field["release"] = {"kind": "remove", "place": ["lengths", key]}
        return field

    def link(self, name: str) -> Iterator[Json]:
        members = self.draft.outline.links[name]
        yield _field("Name", name, "", "rename", place=("links", name))
        for pair in combinations(members, 2):
            if pair[0] in members[:2] or frozenset(pair) in self.draft.stated:
                yield self.length(*pair)
        mass = self.keys.get("masses", {}).get(name, {}).get("mass", "")
        yield _field("Mass", mass, "kg", "mass", link=name)
        drivers = self.draft.drivers
        driving = [each for each in drivers if drivers[each].link == name]
        for each in driving:
            place = place_of_driver(self.draft, each)
            yield from self.driver(place, at_place(self.keys, place))
            yield _button("Take its motor off", "remove", place=place)
        if len(members) > 1 and not driving:
            yield _button("Drive it with a motor", "motor", spots=[{"link": name}])

    def driver(self, place: Place, entry: Keys) -> Iterator[Json]:
        unit = "°" if "link" in entry else self.units
        if "moves" in entry:
            yield _remark("It follows the moves that the file lists.")
        elif "link" not in entry:
            yield self.value("Speed", (*place, "speed"), f"{unit}/s", 1)
        elif "speed" in entry:
            yield self.value("Speed", (*place, "speed"), "rad/s")
        else:
            yield self.value("Speed", (*place, "rpm"), "rpm", 9.5493)
        yield _flag("Stops", "range" in entry, "stops", place=place)
        for index, label in enumerate(("From", "To") if "range" in entry else ()):
            yield self.value(label, (*place, "range", index), unit)

    def element(self, place: Place, entry: Keys) -> Iterator[Json]:
        kind, units = place[0], self.units

        def numbers(**each: str) -> Iterator[Json]:
            for key, unit in each.items():
                yield self.value(
                    _LABELS.get(key, key.capitalize()), (*place, key), unit, 0
                )

        if kind in (DRIVER, "drivers"):
            yield from self.driver(place, entry)
        elif kind == "springs" and "between" in entry:
            yield from numbers(rate=f"N/{units}", free=units, force="N")
            yield from numbers(damping=f"N·s/{units}")
        elif kind == "springs":
            yield from numbers(rate="N·m/°", free="°", torque="N·m", damping="N·m·s")
        elif kind == "loads" and "force" in entry:
            for index, axis in enumerate("xy"):
                yield self.value(f"Force, {axis}", (*place, "force", index), "N")
        elif kind == "loads":
            yield from numbers(torque="N·m")
        elif kind == "gears":
            for index, link in enumerate(entry["links"]):
                yield self.value(f"Teeth of {link}", (*place, "teeth", index))
            field = self.value("Kind", (*place, "kind"), usual="external")
            yield field | {"type": "choice", "choices": list(GEAR_KINDS)}
        elif kind == "followers" and "point" in entry:
            yield from numbers(roller=units)
        elif kind == "curves" and "radius" in entry:
            yield from numbers(radius=units)
        elif kind == "sliders":
            line = listing(entry["along"])
            yield _remark(f"It runs on {entry['on']}, on the line through {line}.")
        else:
            yield _remark(f"Its values are under {worded(place)} in the file.")
