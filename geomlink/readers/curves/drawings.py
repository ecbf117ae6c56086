"""The strands of a drawing, by the reader of its format."""

import os
from pathlib import Path

from geomlink.files.text import PathLike
from geomlink.readers.curves.strands import Strand


def is_drawing(path: PathLike) -> bool:
    """A DWG counts, so that the reader of DXF can say how to convert it."""
    return os.fspath(path).lower().endswith((".svg", ".dxf", ".dwg"))


def strands_in(path: Path, units: str) -> list[Strand]:
    if path.suffix.lower() == ".svg":
        from geomlink.readers.curves.svg import strands_in_svg

        return strands_in_svg(path, units)
    from geomlink.readers.curves.dxf import strands_in_dxf

    return strands_in_dxf(path, units)
