"""The changes that the page can ask for. Each is a function of a `Change`, by name."""

from collections.abc import Callable

from geomlink.editor.edits import building, dimensions, driving, moving, names, removing
from geomlink.editor.edits.change import Change
from geomlink.editor.messages import Message
from geomlink.errors import InputError, unknown

_EDITS: dict[str, Callable[[Change, Message], None]] = {
    "joint": building.joint,
    "pivot": building.pivot,
    "link": building.link,
    "trace": building.trace,
    "slider": building.slider,
    "gears": building.gears,
    "spring": building.spring,
    "load": building.load,
    "motor": driving.motor,
    "cylinder": driving.cylinder,
    "stops": driving.stops,
    "move": moving.move,
    "plain": moving.make_plain,
    "coordinate": dimensions.coordinate,
    "length": dimensions.length,
    "mass": dimensions.mass,
    "value": dimensions.value,
    "rename": names.rename,
    "join": names.join,
    "remove": removing.remove,
}


def apply(change: Change, edit: Message) -> None:
    name = edit.text("kind")
    if name not in _EDITS:
        raise InputError(unknown("edit", name, _EDITS))
    _EDITS[name](change, edit)
