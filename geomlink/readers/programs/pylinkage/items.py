"""The joints and links in the JSON, with the types of their values checked."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

from geomlink import limits
from geomlink.errors import InputError
from geomlink.model import values
from geomlink.model.validation.scope import entries, known, table

_KINDS = {
    "joint": ("revolute", "ground", "prismatic", "tracker"),
    "link": ("link", "ground", "driver", "arc_driver"),
}
_DEFAULTS = {
    "axis": (1, 0),
    "line_point": (0, 0),
    "distance": 0,
    "angle": 0,
    "angular_velocity": math.tau / 360,
    "arc_start": 0,
    "arc_end": math.pi,
}
_STRING = re.compile(r'"(?:[^"\\]|\\.)*+"?')
# pylinkage names a part that has no name after its address in memory.
_ADDRESS = re.compile(r"\d{9,}")
_OTHER_FORMAT = "only what pylinkage's mechanism_to_json writes is read"


@dataclass(frozen=True)
class Item:
    """A joint or a link."""

    id: str
    kind: str
    where: str
    keys: Mapping[str, object]

    @property
    def title(self) -> str:
        return _ADDRESS.sub("", self.text("name") or self.id)

    def text(self, key: str) -> str:
        return values.string(self.keys.get(key) or "", f"{self.where}: {key}")

    def number(self, key: str) -> float:
        return values.number(self.keys.get(key, _DEFAULTS[key]), f"{self.where}: {key}")

    def place(self, key: str) -> complex:
        given = self.keys.get(key, _DEFAULTS.get(key))
        if key == "position" and given in (None, [None, None]):
            raise InputError(
                f"{self.where} has no position, and the file holds no lengths; "
                "step the linkage once in pylinkage, then save it"
            )
        return complex(*values.pair(given, f"{self.where}: {key}"))

    def joints(self) -> list[str]:
        ids = values.names(self.keys.get("joints", ()), f"{self.where}: joints")
        return list(dict.fromkeys(ids))


def items_in(text: str) -> tuple[str, list[Item], list[Item]]:
    """The name, the joints and the links."""
    top = table(_parsed(text), "the JSON")
    if "joints" not in top or "links" not in top:
        raise InputError(f"it has no joints and links: {_OTHER_FORMAT}")
    joints = _items(top["joints"], "joint", limits.POINTS)
    links = _items(top["links"], "link", limits.LINKS)
    name = values.string(top.get("name") or "", "name")
    # JSON can spell half of a surrogate pair, which no file can hold.
    name = _ADDRESS.sub("", name).encode(errors="replace").decode()
    return name, joints, links


def _parsed(text: str) -> object:
    depth = 0
    for bracket in re.findall(r"[][{}]", _STRING.sub("", text)):
        depth += 1 if bracket in "[{" else -1
        limits.within(depth, limits.NESTING, "the nesting of brackets")
    try:
        # Python refuses to read a whole number of very many digits.
        return json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        fault = "cut short" if depth > 0 else "broken"
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise InputError(f"line {error.lineno}: the JSON is {fault}: {cause}") from None


def _items(given: object, what: str, most: int) -> list[Item]:
    items: dict[str, Item] = {}
    for entry, place in entries(given, f"{what}s", most):
        keys = table(entry, place)
        kinds = _KINDS[what]
        try:
            kind = known(keys.get("type", kinds[0]), place, "type", kinds)
        except InputError as error:
            raise InputError(f"{error} ({_OTHER_FORMAT})") from None
        key = values.string(keys.get("id"), f"{place}.id")
        where = f"{what} {values.quoted(key)}"
        if key in items:
            raise InputError(f"{where} is given twice")
        items[key] = Item(key, kind, where, keys)
    return list(items.values())
