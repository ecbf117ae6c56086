"""Finding exporters: each is a function from a scene to bytes, under the entry points ``geomlink.exporters``."""

from collections.abc import Callable, Iterable
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING

from geomlink.errors import GeomlinkError, InputError, listing
from geomlink.files.plugins import entry_points
from geomlink.files.text import PathLike
from geomlink.files.writing import write_files

if TYPE_CHECKING:
    from geomlink.drawing.scene import Scene


def _entries() -> dict[str, metadata.EntryPoint]:
    # The built-in ones come last, so that a plug-in cannot take a built-in suffix away.
    found = sorted(entry_points("geomlink.exporters"), key=lambda e: e.value.startswith("geomlink_exporters."))
    return {entry.name.lower().lstrip("."): entry for entry in found}


def formats() -> list[str]:
    """The suffixes that a drawing can be saved with."""
    return sorted(_entries())


def suffix_of(path: PathLike, known: Iterable[str]) -> str:
    suffix, known = Path(path).suffix.lower().lstrip("."), sorted(known)
    if suffix not in known:
        cause = f"unknown suffix '.{suffix}'" if suffix else "no suffix to pick the format"
        raise InputError(f"{path}: {cause}; the formats here are {listing((f'.{s}' for s in known), most=40)}")
    return suffix


def render(scene: "Scene", path: PathLike) -> bytes:
    entries = _entries()
    entry = entries[suffix_of(path, entries)]
    try:
        exporter: Callable[[Scene], bytes | str] = entry.load()
        data = exporter(scene)
        if not isinstance(data, bytes | str):
            raise TypeError(f"it returned {type(data).__name__}, not bytes")
    except GeomlinkError:
        raise
    except Exception as error:
        raise InputError(
            f"{path}: the exporter for .{entry.name} ({entry.value}) failed: {type(error).__name__}: {error}"
        ) from error
    return data.encode() if isinstance(data, str) else data


def save(scene: "Scene", paths: Iterable[PathLike]) -> None:
    write_files({path: render(scene, path) for path in paths})
