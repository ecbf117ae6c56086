"""Which program a file is from. Its reader is imported only when it is needed."""

import os
from collections.abc import Sequence

from geomlink.errors import InputError, without_notes
from geomlink.files.text import PathLike, read_text
from geomlink.model.mechanism import Mechanism
from geomlink.model.units import unit_named

_SUFFIXES = {".linkage2": "linkage2", ".pyslvs": "pyslvs", ".pyslvs.yml": "pyslvs"}


def program_of(path: PathLike) -> str | None:
    """The name of the folder that reads a file, if one here does."""
    name = str(path).lower()
    for suffix, program in _SUFFIXES.items():
        if name.endswith(suffix):
            return program
    # A mechanism file may have these suffixes too, but no TOML begins as the others do.
    if name.endswith(".json") and _text_of(path).lstrip().startswith("{"):
        return "pylinkage"
    if name.endswith(".txt"):
        from geomlink.readers.programs.pyslvs.expression import is_expression

        return "pyslvs" if is_expression(_text_of(path)) else None
    return None


def _text_of(path: PathLike) -> str:
    """What is wrong with the file, its reader tells. A pipe can be read only once."""
    try:
        with without_notes():
            return read_text(path) if os.path.isfile(path) else ""
    except InputError:
        return ""


def read_program(
    path: PathLike, *, units: str | None = None, driver: Sequence[str] = ()
) -> Mechanism:
    """``units`` are for a file that has none. ``driver`` replaces its inputs."""
    program = program_of(path)
    units = units and unit_named(units, "`units`")
    if program == "pyslvs":
        from geomlink.readers.programs.pyslvs.reading import read as read_pyslvs

        return read_pyslvs(path, units=units, driver=driver)
    if len(driver) > 1:
        raise InputError(f"{path}: it has its own inputs; give `driver` only one link")
    if program == "pylinkage":
        from geomlink.readers.programs.pylinkage.reading import read as read_pylinkage

        mechanism = read_pylinkage(path, units=units)
    elif units:
        raise InputError(f"{path}: Linkage saves true sizes, so leave out `units`")
    else:
        from geomlink.readers.programs.linkage2.reading import read as read_linkage

        mechanism = read_linkage(path)
    if not driver:
        return mechanism
    from geomlink.kinematics.assemblies import driven_from

    return driven_from(mechanism, driver[0])
