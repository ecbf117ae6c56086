"""Which program a file is from. Its reader is imported only when it is needed."""

import os
import re
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from geomlink.errors import InputError, without_notes
from geomlink.files.text import PathLike, read_text
from geomlink.model.mechanism import Mechanism
from geomlink.model.units import unit_named

_BY_SUFFIX = {".linkage2": "linkage2", ".pyslvs": "pyslvs"}
# A mechanism file may have these suffixes too, but no TOML begins so.
_BY_START = {
    ".txt": ("pyslvs", re.compile(r"(?:\s|#\[(?s:.*?)#\]|#.*)*+M\s*\[")),
    ".json": ("pylinkage", re.compile(r"\s*\{")),
}


def program_of(path: PathLike) -> str | None:
    """The name of the module that reads a file, if one here does."""
    suffix = Path(path).suffix.lower()
    # A pipe can be read only once.
    if suffix not in _BY_START or not os.path.isfile(path):
        return _BY_SUFFIX.get(suffix)
    program, start = _BY_START[suffix]
    try:
        with without_notes():
            return program if start.match(read_text(path)) else None
    except InputError:
        return None


def read_program(
    path: PathLike, *, units: str | None = None, driver: Sequence[str] = ()
) -> Mechanism:
    """``units`` and the links of ``driver`` are for a file that states none."""
    program = program_of(path)
    options: dict[str, object] = {}
    if units:
        options["units"] = unit_named(units, "`units`")
    if driver:
        options["driver"] = driver
    if program == "linkage2" and options:
        raise InputError(
            f"{path}: a file of Linkage has its own units and inputs, "
            f"so leave out `{next(iter(options))}`"
        )
    reader = import_module(f"geomlink.readers.programs.{program}")
    mechanism: Mechanism = reader.read(path, **options)
    return mechanism
