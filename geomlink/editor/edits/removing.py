"""Deleting something, and with it all that cannot stand without it."""

from collections.abc import Iterator

from geomlink.editor.document.keys import (
    LISTS,
    NAMED,
    at_place,
    copied,
    title_of,
    worded,
)
from geomlink.editor.edits.change import VISIBLY_ROUGH, Change
from geomlink.editor.messages import Message, Place
from geomlink.errors import InputError, listing
from geomlink.files.toml import Keys
from geomlink.model.elements import DRIVER, GROUND
from geomlink.model.loads import names_used

_IN_ORDER_OF_NEED = (
    *("lengths", "sliders", "gears", "rolls", "curves", "followers", "springs"),
    *(DRIVER, "drivers", "masses", "loads", "friction"),
)
_REMOVABLE = ("points", "links", "parameters", "lengths", *LISTS, *NAMED)


def remove(change: Change, edit: Message) -> None:
    place = edit.place("place")
    if worded(place) != DRIVER and (len(place) != 2 or place[0] not in _REMOVABLE):
        raise InputError(f"{worded(place) or 'the whole file'} cannot be deleted here")
    entry = at_place(change.keys, place)
    change.settle(change.draft.pose, VISIBLY_ROUGH)
    del at_place(change.keys, place[:-1])[place[-1]]
    if place[0] == "parameters":
        # One that is still in use is refused, with the place of its use.
        return
    gone = []
    if place[0] == "points":
        gone = _without_point(change, str(place[1]))
    elif place[0] == "links":
        gone = _without_orphans(change, entry)
    elif place[0] == "sliders":
        gone = _without_guide(change, entry)
    drop_what_is_void(change, gone)


def _without_point(change: Change, point: str) -> list[str]:
    """The links that go too: a bar is nothing with one end."""
    gone = []
    for link in change.links_with(point):
        members = change.links[link]
        members.remove(point)
        if len(members) < 2 and link != GROUND:
            del change.links[link]
            gone.append(link)
    for name, at in change.points.items():
        if isinstance(at, dict) and point in (at["from"], at["toward"]):
            change.put_point(name, change.at[name])
            change.said.append(
                f"{name} was placed from {point}, and now by its x and y."
            )
    return gone


def _without_orphans(change: Change, points: list[str]) -> list[str]:
    """The points that nothing holds any more."""
    orphans = [point for point in points if not change.links_with(point)]
    for point in orphans:
        del change.points[point]
    for point in orphans:
        _without_point(change, point)
    return orphans


def _without_guide(change: Change, slider: Keys) -> list[str]:
    """A slider's block, and the fixed points that only showed its line."""
    gone = []
    block: str = slider.get("link", "")
    others = [each.get("link") for each in change.keys["sliders"]]
    if len(change.links.get(block, ())) == 1 and block not in others:
        del change.links[block]
        gone.append(block)
    elements = repr([change.keys.get(key) for key in _IN_ORDER_OF_NEED])
    for point in slider["along"]:
        if change.links_with(point) == [GROUND] and repr(point) not in elements:
            del change.points[point]
            gone += [point, *_without_point(change, point)]
    return gone


def drop_what_is_void(change: Change, gone: list[str] | None = None) -> None:
    """Take out each element that the file would now be refused for, and say so.

    They are put back one by one, so the model's own checks tell what each needs.
    """
    keys = change.keys
    if not change.links.get(GROUND, True):
        del change.links[GROUND]
    if "trace" in keys:
        keys["trace"] = [point for point in keys["trace"] if point in change.points]
    dropped = list(gone or ())
    for name in _void_measures(change):
        del keys["measures"][name]
        dropped.append(f"measures.{name}")
    kept = {key: keys[key] for key in keys if key not in _IN_ORDER_OF_NEED}
    if not _is_sound(change, keys):
        for place, entry in _elements(keys):
            trial = _with(kept, place, entry)
            if _is_sound(change, trial):
                kept = trial
            else:
                dropped.append(title_of(keys, place))
        keys = kept
    change.keys = {key: value for key, value in keys.items() if value not in ([], {})}
    if dropped:
        change.said.append(f"Deleted with it: {listing(dropped)}.")


def _void_measures(change: Change) -> list[str]:
    """Those of a point or link that is gone. The model would see it only in use."""
    draft, measures = change.draft, change.keys.get("measures", {})
    gone = {*draft.sketch, *draft.moving_links} - {*change.points, *change.links}

    def is_void(name: str) -> bool:
        """A column is its owner's name, a dot and a word. A length names its ends."""
        owners = {name.rpartition(".")[0], *(name.split("-") if "-" in name else ())}
        return bool(gone & owners)

    return [
        name
        for name, text in measures.items()
        if any(map(is_void, names_used(text, measures)))
    ]


def _elements(keys: Keys) -> Iterator[tuple[Place, object]]:
    for key in _IN_ORDER_OF_NEED:
        if key == DRIVER and key in keys:
            yield (key,), keys[key]
        elif key in keys:
            inner = enumerate(keys[key]) if key in LISTS else keys[key].items()
            yield from (((key, name), entry) for name, entry in inner)


def _with(keys: Keys, place: Place, entry: object) -> Keys:
    more: Keys = copied(keys)
    key = str(place[0])
    if key == DRIVER:
        more[key] = entry
    elif key in LISTS:
        more.setdefault(key, []).append(entry)
    else:
        more.setdefault(key, {})[place[1]] = entry
    return more


def _is_sound(change: Change, keys: Keys) -> bool:
    try:
        change.draft.changed(keys)
    except InputError:
        return False
    return True
