"""Single options that several commands share, and the short way to declare one."""

from pathlib import Path
from typing import Annotated

from typer import Option


def option(metavar: str, text: str, *, default: str | bool = True) -> object:
    """An option that is named after its parameter.

    ``default`` is how the help words the default, where the value itself cannot.
    """
    return Option(metavar=metavar, help=text, show_default=default)


def switch(flag: str, text: str) -> object:
    """An option without a value. Naming it keeps typer from adding a --no- twin."""
    return Option(flag, help=text)


def output_option(metavar: str, text: str) -> object:
    return Option("-o", "--output", metavar=metavar, help=text)


Json = Annotated[bool, switch("--json", "Print one JSON object and nothing else.")]
Outputs = Annotated[
    list[Path] | None,
    output_option("FILE", "A file to write; its suffix picks the format. Repeatable."),
]
Link = Annotated[str | None, option("L", "The link whose poles are wanted.")]
Point = Annotated[str | None, option("N", "The point.", default="the first traced")]
Pencil = Annotated[
    float | None,
    option("LENGTH", "Replay with this error at each step, and report the scatter."),
]
Width = Annotated[
    float | None, option("LENGTH", "The parts' width.", default="from the size")
]
Hole = Annotated[
    float | None, option("LENGTH", "The holes' diameter.", default="from the width")
]
SketchUnits = Annotated[
    str | None, option("UNIT", "The units of a sketch, or of a file that has none.")
]
