"""The list of commands, and the parser that is built from it."""

from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Annotated

from typer import Exit, Option, Typer

from geomlink.cli.parsing import Command, with_groups

# Each command's module under ``commands``, in the order of the help.
COMMANDS = {
    "templates": "files.templates",
    "new": "files.new",
    "edit": "files.edit",
    "info": "analysis.info",
    "analyze": "analysis.analyze",
    "curvature": "analysis.curvature",
    "reach": "analysis.reach",
    "forces": "analysis.forces",
    "simulate": "analysis.simulate",
    "sweep": "design.sweep",
    "optimize": "design.optimize",
    "tolerance": "design.tolerance",
    "walker": "design.walker",
    "draw": "drawing.draw",
    "construct": "drawing.construct",
    "check": "drawing.check",
    "parts": "drawing.parts",
    "import": "files.import_",
}
SYNTH_COMMANDS = {
    "crane": "synth.crane",
    "poses": "synth.poses",
    "function": "synth.function",
    "path": "synth.path",
    "quick-return": "synth.quick_return",
    "cam": "synth.cam",
    "cognates": "synth.cognates",
    "balance": "synth.balance",
}


def application(words: Sequence[str]) -> Typer:
    """The parser for a command line.

    Building a command takes time, so it has only the one that the words name. If they
    name none it has all, for the help and for suggestions.
    """
    app = Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_top)
    first = words[0] if words else ""
    if first != "synth":
        _add_commands(app, COMMANDS, words)
    if first not in COMMANDS:
        synth = Typer(
            help="Design a linkage from what it must do.",
            no_args_is_help=True,
            rich_markup_mode=None,
        )
        _add_commands(synth, SYNTH_COMMANDS, words[1:])
        app.add_typer(synth, name="synth")
    return app


def _add_commands(app: Typer, modules: Mapping[str, str], words: Sequence[str]) -> None:
    named = [word for word in words[:1] if word in modules]
    for name in named or modules:
        module = import_module(f"geomlink.cli.commands.{modules[name]}")
        app.command(name, cls=Command)(with_groups(module.command))


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"geomlink {version('geomlink')}")
        raise Exit


def _top(
    version: Annotated[
        bool, Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Analyse, construct, design and draw planar linkages.

    Start with:  geomlink draw crane -o crane.svg
    """
