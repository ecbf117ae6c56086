"""``geomlink import``."""

import os
from pathlib import Path
from typing import Annotated

from typer import Argument

from geomlink.cli.options.common import Json, SketchUnits, option, output_option
from geomlink.cli.options.text import split
from geomlink.cli.output.targets import Targets
from geomlink.cli.output.terminal import print_json
from geomlink.errors import InputError

_SKETCH = "A DXF, or a file of Linkage, Pyslvs or pylinkage."
_OTHERS = (
    "It was tried as a DXF, since it is no .linkage2 or .pyslvs, "
    "no .txt that begins with M[ and no .json that begins with {"
)


def _role(what: str) -> object:
    """An option that stands in for one of the sketch's layers."""
    return option("WHAT", f"{what}: a layer, names of points, or X,Y. Repeatable.")


def command(
    sketch: Annotated[Path, Argument(metavar="FILE", help=_SKETCH)],
    output: Annotated[
        Path | None, output_option("FILE.toml", "The file to write.")
    ] = None,
    ground: Annotated[list[str] | None, _role("The fixed pivots")] = None,
    driver: Annotated[list[str] | None, _role("The crank")] = None,
    cylinder: Annotated[
        list[str] | None, _role("The bar that drives by its length")
    ] = None,
    trace: Annotated[list[str] | None, _role("The traced points")] = None,
    slide: Annotated[list[str] | None, _role("The guides")] = None,
    snap: Annotated[
        float | None,
        option("LENGTH", "Join ends this near.", default="0.3% of its size"),
    ] = None,
    units: SketchUnits = None,
    as_json: Json = False,
) -> None:
    """Make a mechanism file from a CAD sketch, or from another program's file."""
    from geomlink.document.writing import dumps
    from geomlink.readers.programs.formats import program_of, read_program

    targets = Targets(sketch)
    paths = targets.expect([output] if output else [], ["toml"])
    layers = {"ground": ground, "cylinder": cylinder, "trace": trace, "slide": slide}
    if program_of(sketch):
        for name, value in {**layers, "snap": snap}.items():
            if value is not None:
                raise InputError(f"--{name} is for a DXF sketch, and {sketch} is none")
        mechanism = read_program(sketch, units=units, driver=split(driver))
    else:
        from geomlink.readers.sketch.sketch import import_sketch

        roles = {name: given or () for name, given in layers.items()}
        try:
            mechanism = import_sketch(
                sketch, units=units, snap=snap, driver=driver or (), **roles
            )
        except InputError as error:
            if sketch.suffix.lower() == ".dxf" or not os.path.isfile(sketch):
                raise
            raise InputError(f"{error}. {_OTHERS}") from None
    text = dumps(mechanism)
    targets.add(paths, lambda _: text.encode())
    targets.write()
    if as_json:
        print_json({"files": [str(path) for path in paths], "mechanism": text})
    elif not paths:
        print(text, end="")
