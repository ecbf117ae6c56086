"""A file's values as plain tables and lists, and the way back into its own text."""

import re
from typing import Any

import tomlkit

from geomlink.document.editing import tables
from geomlink.document.editing.statements import Statement, Statements
from geomlink.document.editing.text import LayoutError
from geomlink.document.writing import spelling
from geomlink.editor.messages import Place
from geomlink.errors import InputError
from geomlink.files import toml
from geomlink.files.text import plain_text
from geomlink.files.toml import Keys
from geomlink.model.validation import link_name

LISTS = ("sliders", "gears", "rolls", "followers", "loads", "springs", "friction")
"""The lists of elements."""
NAMED = ("drivers", "curves", "masses")
"""The tables of elements that have names."""

NOUNS = {
    "sliders": "Slider",
    "gears": "Gears",
    "rolls": "Rolling wheel",
    "followers": "Follower",
    "loads": "Load",
    "springs": "Spring",
    "friction": "Friction",
    "curves": "Curve",
    "masses": "Mass",
}
_NAMING = ("point", "between", "links", "link", "pin", "slider", "curve")
"""The keys of which the first that an element has tells it from the others."""

_ORDER = (
    *("format", "name", "units", "trace", "gravity", "parameters", "points", "links"),
    *("lengths", "sliders", "gears", "rolls", "curves", "followers", "driver"),
    *("drivers", "masses", "loads", "springs", "friction", "measures"),
)
"""In which geomlink writes a file, and so where a new key goes."""

_OF_FORMAT_2 = (
    *("parameters", "measures", "drivers", "gears", "rolls", "curves", "followers"),
    *("springs", "friction"),
)
_INNER_OF_FORMAT_2 = {"range", "on", "moves", "resist", "during"}


def keys_in(text: str) -> Keys:
    """With one spelling for all that a file may say in several ways."""
    keys: Keys = _fixed(toml.parse(plain_text(text)))
    if isinstance(keys.get("trace"), str):
        keys["trace"] = [keys["trace"]]
    if "driver" in keys:
        keys["driver"] = _fixed(keys["driver"])
    for key in keys.keys() & LISTS:
        entries = keys[key] if isinstance(keys[key], list) else [keys[key]]
        keys[key] = [_fixed(each) for each in entries]
    for key in keys.keys() & {"points", *NAMED}:
        keys[key] = {name: _fixed(each) for name, each in _table(keys, key).items()}
    if "links" in keys:
        links = _table(keys, "links")
        keys["links"] = {link_name(name): links[name] for name in links}
    return keys


def _table(keys: Keys, key: str) -> Keys:
    return toml.table(keys[key], key)


def _fixed(value: Any) -> Any:
    """A table with its keys as they are meant. One given twice stays as typed."""
    if not isinstance(value, dict):
        return value
    fixed = {toml.fixed_key(key): each for key, each in value.items()}
    return fixed if len(fixed) == len(value) else value


def copied(value: Any) -> Any:
    """A deep copy, in a tenth of the time that `copy.deepcopy` takes."""
    if isinstance(value, dict):
        return {key: copied(each) for key, each in value.items()}
    return [copied(each) for each in value] if isinstance(value, list) else value


def at_place(keys: Keys, place: Place) -> Any:
    found: Any = keys
    try:
        for key in place:
            found = found[key]
    except (KeyError, IndexError, TypeError):
        raise InputError(f"the file has no {worded(place)}") from None
    return found


def worded(place: Place) -> str:
    """As a message about the file names it.

    >>> worded(("sliders", 0, "on"))
    'sliders[1].on'
    """
    steps = [f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in place]
    return "".join(steps).removeprefix(".")


def title_of(keys: Keys, place: Place) -> str:
    """What the page calls a part."""
    if place[0] in ("points", "links", "lengths", "measures"):
        return str(place[1])
    entry: Keys = at_place(keys, place)
    named = next((entry[key] for key in _NAMING if key in entry), place[-1])
    noun = NOUNS.get(str(place[0])) or ("Motor" if "link" in entry else "Cylinder")
    return f"{noun} {'–'.join(named) if isinstance(named, list) else named}"


def number_or_expression(typed: str) -> float | str:
    """What was typed into a field for a number.

    >>> number_or_expression(" 12,5 "), number_or_expression("max(a,2)")
    (12.5, 'max(a,2)')
    """
    text = typed.strip().replace("−", "-").removesuffix("°")
    if re.fullmatch(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?", text):
        return float(text.replace(",", "."))
    return text


def with_keys(text: str, new: Keys) -> str:
    """The text with only those values changed in which the keys differ from it."""
    old = keys_in(text)
    if _needs_format_2(new) and not _needs_format_2(old):
        new = new | {"format": 2}
    inline = [f"{key} = {spelling(new[key])}" for key in _ORDER if key in new]
    file = Statements(text)
    if not old:
        # A new key needs another to stand beside.
        file.append(Statement("value", "format = 1", ("format",)))
    tables.merge(file, (), old or {"format": 1}, tomlkit.parse("\n".join(inline)))
    result = file.text()
    try:
        is_true = _meaning(keys_in(result)) == _meaning(new)
    except InputError:
        is_true = False
    if not is_true:
        raise LayoutError("this change cannot be made within the file's own layout")
    return result


def _meaning(keys: Keys) -> Keys:
    """An empty table says nothing. The drivers' order is that of their columns."""
    said = {key: value for key, value in keys.items() if value not in ({}, [])}
    return said | {"format": None, "order": list(keys.get("drivers", ()))}


def _needs_format_2(keys: Keys) -> bool:
    inner = [keys.get("driver", {}), *keys.get("loads", [])]
    has_later_keys = any(_INNER_OF_FORMAT_2.intersection(each) for each in inner)
    numbers = [*keys.get("lengths", {}).values()]
    for at in keys.get("points", {}).values():
        numbers += at if isinstance(at, list) else [at["distance"], at.get("angle")]
    has_expression = any(isinstance(each, str) for each in numbers)
    return has_later_keys or has_expression or any(map(keys.get, _OF_FORMAT_2))
