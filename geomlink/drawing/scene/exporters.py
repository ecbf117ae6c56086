"""Finding and calling exporters.

An exporter is a function from a scene to bytes or text, named by its suffix among
the entry points ``geomlink.exporters``. One for handouts stands beside it, under the
same name with ``_handout`` added. Those that write a scene's solids are the entry
points ``geomlink.solid_exporters``. What they all write only passes through here.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import EntryPoint
from pathlib import Path

from geomlink.errors import GeomlinkError, InputError, listing
from geomlink.files.plugins import entry_points
from geomlink.files.suffixes import suffix_of
from geomlink.files.text import PathLike

_DRAWINGS = "geomlink.exporters"
_SOLIDS = "geomlink.solid_exporters"


def formats() -> list[str]:
    """The suffixes that a drawing can be saved with."""
    return sorted(_by_suffix())


def solid_formats() -> list[str]:
    """The suffixes that a scene's solids can be saved with."""
    return sorted(_for_solids())


def refuse_solids(path: PathLike) -> None:
    """For a drawing without solids: the path must not ask for them."""
    if Path(path).suffix.lower().lstrip(".") in _for_solids():
        raise InputError(
            f"{path}: this format holds solids, and a flat drawing has none. They come "
            "from `geomlink parts` with a thickness; in Python, from draw_parts of a "
            "kit that has a thickness"
        )


def render(scene: object, path: PathLike) -> bytes:
    """The scene in the format that the path's suffix names. Nothing is written."""
    entries = _by_suffix()
    if getattr(scene, "solids", ()):
        entries |= _for_solids()
    else:
        refuse_solids(path)
    entry = entries[suffix_of(path, entries)]
    with _blaming(entry, path):
        return _as_bytes(entry.load()(scene))


def render_handout(handout: object, path: PathLike) -> bytes:
    """The same for a handout, which only some formats can hold."""
    entry = handout_exporter(path)
    with _blaming(entry, path):
        return _as_bytes(entry.load()(handout))


def handout_exporter(path: PathLike) -> EntryPoint:
    """The function that writes a handout to this path. There must be one."""
    entries = _by_suffix()
    entry = entries.get(Path(path).suffix.lower().lstrip("."))
    if entry:
        with _blaming(entry, path):
            if own := _for_handouts(entry):
                return own
    able = []
    for suffix, other in sorted(entries.items()):
        # A plug-in that is broken is no part of this complaint.
        with suppress(Exception):
            if _for_handouts(other):
                able.append(f".{suffix}")
    raise InputError(
        f"{path}: a worked solution has several pages, and is written as "
        f"{listing(able, 'or')}"
    )


def _for_handouts(entry: EntryPoint) -> EntryPoint | None:
    beside = f"{entry.module}:{entry.attr}_handout"
    own = EntryPoint(entry.name, beside, entry.group)
    entry.load()  # so that a fault in its import is not taken for a missing function
    try:
        own.load()
    except AttributeError:
        return None
    return own


@contextmanager
def _blaming(entry: EntryPoint, path: PathLike) -> Iterator[None]:
    """A plug-in may fail in any way, and the user needs to know which one did."""
    try:
        yield
    except GeomlinkError:
        raise
    except Exception as error:
        exporter = f"the exporter for .{entry.name} ({entry.value})"
        cause = f"{type(error).__name__}: {error}"
        raise InputError(f"{path}: {exporter} failed: {cause}") from error


def _as_bytes(data: object) -> bytes:
    if not isinstance(data, bytes | str):
        raise TypeError(f"it returned {type(data).__name__}, not bytes")
    return data.encode() if isinstance(data, str) else data


def _by_suffix(group: str = _DRAWINGS) -> dict[str, EntryPoint]:
    # The built-in ones come last, so that a plug-in cannot take their suffixes.
    entries = sorted(entry_points(group), key=_is_built_in)
    return {entry.name.lower().lstrip("."): entry for entry in entries}


def _for_solids() -> dict[str, EntryPoint]:
    """A suffix that takes any drawing goes on doing so."""
    taken = _by_suffix()
    entries = _by_suffix(_SOLIDS)
    return {suffix: entry for suffix, entry in entries.items() if suffix not in taken}


def _is_built_in(entry: EntryPoint) -> bool:
    return entry.value.startswith("geomlink_exporters.")
