"""Finding a mechanism by the name of a template or the path of a file."""

import os
import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from geomlink.arguments import checked
from geomlink.document.reading import mechanism_in
from geomlink.errors import InputError
from geomlink.files import toml
from geomlink.files.templates import catalogue, text_of
from geomlink.files.text import PathLike, read_text
from geomlink.model.elements import Pair
from geomlink.model.mechanism import Mechanism
from geomlink.readers.programs.formats import program_of, read_program

# A comment, since format 1 has no key for it and an earlier release must read the file.
_LESSON = re.compile(r"^# Teaches:(.*)", re.MULTILINE)


@checked
def load(source: PathLike) -> Mechanism:
    """Read a mechanism file, or the template of that name.

    The file may also be a DXF, or one of Linkage, Pyslvs or pylinkage.

    >>> load("hoeken").length("A", "B")
    115.2
    """
    if is_foreign(source):
        return load_foreign(source)
    return loads(text_of(source, "mechanism"), source=str(source))


def is_foreign(source: PathLike) -> bool:
    """Whether a file is in another format than geomlink's own."""
    return str(source).lower().endswith(".dxf") or program_of(source) is not None


def load_foreign(
    path: PathLike, *, units: str | None = None, driver: Sequence[str] = ()
) -> Mechanism:
    """Such a file, with the ``units`` and ``driver`` that it may not state."""
    if program_of(path):
        return read_program(path, units=units, driver=driver)
    from geomlink.readers.sketch.sketch import import_sketch

    return import_sketch(path, units=units, driver=driver)


@checked
def loads(text: str, *, source: str = "") -> Mechanism:
    """The mechanism in a mechanism file's text.

    ``source`` names it in messages, and the files of its curves are sought beside that.
    """
    return mechanism_in(text, source, partial(_curve_in, Path(source).parent))


def _curve_in(folder: Path, name: str, units: str) -> list[Pair]:
    from geomlink.readers.curves import read_curve

    return read_curve(folder / name, units)


def curve_files(source: PathLike) -> list[Path]:
    """The files of a mechanism file's curves. What is wrong with it, ``load`` tells."""
    path = Path(source)
    if path.suffix.lower() != ".toml" or not os.path.isfile(path):
        return []
    try:
        curves = toml.table(toml.parse(read_text(path)).get("curves", {}), "")
        names = [toml.table(curve, "").get("file") for curve in curves.values()]
    except InputError:
        return []
    return [path.parent / name for name in names if isinstance(name, str)]


def templates() -> list[str]:
    """The names of the installed mechanism templates."""
    return list(catalogue("mechanism"))


@checked
def lesson(template: str) -> str:
    """What a template teaches, in a line. It is empty if the template does not say.

    >>> lesson("scotch-yoke")
    'A crank in a cross slot gives exact harmonic motion.'
    """
    found = _LESSON.search(text_of(template, "mechanism", files=False))
    return found[1].strip() if found else ""
