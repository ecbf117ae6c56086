"""The joints and inputs in a project file of Pyslvs."""

from collections.abc import Mapping

from geomlink import limits
from geomlink.errors import InputError
from geomlink.files.text import PathLike, decode, read_bytes
from geomlink.model import values
from geomlink.model.validation.scope import entries, table
from geomlink.readers.programs.pyslvs.expression import Joint, is_expression, joints_in

Input = tuple[int, int]
"""The numbers of two joints, whose direction is driven; or a slider's, twice."""

_BINARY = {b"\x80": "a pickle", b"\x89HDF": "HDF5", b"SQLite format": "a database"}
_KINDS = {"0": "R", "1": "P", "2": "RP"}


def read_project(path: PathLike) -> tuple[list[Joint], list[Input]]:
    data = read_bytes(path)
    for start, what in _BINARY.items():
        if data.startswith(start):
            raise InputError(
                f"the file is {what}, which is never opened; choose YAML in the "
                "preferences of Pyslvs and save it again, or export its expression"
            )
    text = decode(data, str(path))
    if is_expression(text):
        return joints_in(text), []
    from geomlink.readers.programs.pyslvs.plain_yaml import parse

    project = parse(text)
    if not isinstance(project, dict) or "mechanism" not in project:
        raise InputError("it has no mechanism: it is cut short, or not from Pyslvs")
    given = project["mechanism"]
    if isinstance(given, str):
        joints = joints_in(given)
    else:
        # What is left of a number is still one, so only the line's end can tell.
        if list(project)[-1] == "mechanism" and not text.rstrip(" ").endswith(
            ("\n", "}")
        ):
            raise InputError("the last line has no end, so its joints may be cut short")
        listed = entries(given, "mechanism", limits.POINTS)
        joints = [_listed_joint(table(*entry), entry[1]) for entry in listed]
    pairs = entries(project.get("input", ()), "input")
    return joints, [_input(*entry, len(joints)) for entry in pairs]


def _listed_joint(keys: Mapping[str, object], where: str) -> Joint:
    """Up to version 19.08, a joint is a table."""
    kind = values.string(keys.get("type", "0"), f"{where}.type")
    if kind not in _KINDS:
        raise InputError(f"{where}.type: expected 0, 1 or 2, not {values.quoted(kind)}")
    x, y = (_number(keys.get(key), f"{where}.{key}") for key in "xy")
    degrees = _number(keys.get("angle", "0"), f"{where}.angle")
    links = keys.get("links")
    if isinstance(links, str):
        links = links.replace(",", " ").split()
    names = values.names(links, f"{where}.links")
    return Joint(_KINDS[kind], complex(x, y), names, degrees)


def _number(text: object, where: str) -> float:
    try:
        number = float(str(text))
    except ValueError:
        found = "it is missing" if text is None else f"not {values.quoted(text)}"
        raise InputError(f"{where}: expected a number; {found}") from None
    return values.number(number, where)


def _input(given: object, where: str, count: int) -> Input:
    if isinstance(given, dict):
        given = [given.get("base"), given.get("drive")]
    base, drive = (_number(each, where) for each in values.two(given, where))
    for number in base, drive:
        if not (number.is_integer() and 0 <= number < count):
            raise InputError(f"{where}: there is no joint {number:g}")
    return int(base), int(drive)
