"""Template packs: packages of data files, found through the entry points ``geomlink.templates``."""

import os
from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path

from geomlink.errors import InputError, note, unknown
from geomlink.files.plugins import entry_points
from geomlink.files.text import PathLike, decode, read_text


def catalogue(kind: str) -> dict[str, Traversable]:
    """The templates of one kind (``mechanism``, ``sheet`` or ``style``), by name."""
    found: dict[str, Traversable] = {}
    # The built-in pack comes last, so that no other pack changes what its names mean.
    for pack in sorted(entry_points("geomlink.templates"), key=lambda p: p.name == "geomlink"):
        try:
            folder = resources.files(pack.module) / f"{kind}s"
            files = list(folder.iterdir()) if folder.is_dir() else []
        except Exception as error:
            note(f"The template pack '{pack.name}' is broken, and was skipped: {error}")
            continue
        found |= {file.name.removesuffix(".toml"): file for file in files if file.name.endswith(".toml")}
    return dict(sorted(found.items()))


def text_of(source: PathLike, kind: str, *, files: bool = True) -> str:
    """The text of a file or, where there is no such file, of the template with that name."""
    path = Path(source)
    if files and (path.suffix or len(path.parts) > 1 or os.path.isfile(path)):
        return read_text(path)
    known = catalogue(kind)
    for name, file in known.items():
        if name.casefold() == str(source).casefold():
            return decode(file.read_bytes(), name)
    raise InputError(f"{source}: there is no such file, and it is an {unknown(f'{kind} template', source, known)}")
