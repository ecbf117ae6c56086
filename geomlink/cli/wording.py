"""The library's messages, worded for the terminal.

The library names an argument in backticks, as in "`steps`: expected 1 or more". Here
that becomes the running command's flag: `some_name` is --some-name, unless a table
below says otherwise.
"""

import re
from collections.abc import Iterable
from contextvars import ContextVar

# Arguments whose flag has another name. A command that has a flag of the argument's own
# name keeps that. `Class.field` tells apart two arguments of one name, and
# `name=value` stands for a switch.
_OTHER_FLAGS = {
    "Page.units": "--to-units",
    "assemblies": "--assembly",
    "closed=False": "--open",
    "errors": "--error",
    "full_turn=False": "--rocker",
    "inputs": "--at",
    "lengths": "--set",
    "methods": "--method",
    "mirror=False": "--no-mirror",
    "moves": "--move",
    "points": "--point",
    "within": "--range",
}

# Any command reads a sketch, but only one has the flags that explain it.
_OF_IMPORT = ("cylinder", "ground", "slide", "snap", "trace")

# What stands in quotes or inside a word is the user's own text.
_ARGUMENT = re.compile(r"(?<![\w'`])`([A-Za-z][\w.]*(?:=\w+)?)`(?![\w`])")

_running: ContextVar[frozenset[str]] = ContextVar("flags", default=frozenset())


def use_flags(flags: Iterable[str]) -> None:
    """Word all that follows for a command that has these flags."""
    _running.set(frozenset(flags))


def worded(text: str) -> str:
    """Put the running command's flags in place of the arguments that a text names.

    >>> use_flags(["--steps", "--range"])
    >>> worded("`steps` are spread over `within`, at the `full_speed`")
    '--steps are spread over --range, at the full speed'
    """
    return _ARGUMENT.sub(lambda match: _term(match[1]), text)


def _term(argument: str) -> str:
    name = argument.rpartition(".")[2].removesuffix("=True")
    own_flag = "--" + name.replace("_", "-")
    other_flag = _OTHER_FLAGS.get(argument, own_flag)
    qualified = "." in argument
    for flag in (other_flag, own_flag) if qualified else (own_flag, other_flag):
        if flag in _running.get():
            return flag
    if argument in _OF_IMPORT:
        return f"{own_flag} of 'geomlink import'"
    return name.replace("_", " ")
