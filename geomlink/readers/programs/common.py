"""What the readers of other programs share."""

import re
from collections.abc import Iterable
from contextlib import AbstractContextManager

from geomlink.errors import InputError, note
from geomlink.files.text import PathLike

_LONGEST_NAME = 40


class Names:
    """Gives out names that are safe in a column, a flag and a length such as A-B.

    >>> names = Names(["ground"])
    >>> [names.new(text, "L") for text in ("rod.1", "rod 1", "Ground", "?", "2")]
    ['rod_1', 'rod_1_2', 'Ground_2', 'L', 'L2']
    """

    def __init__(self, taken: Iterable[str] = ()) -> None:
        # The layers of a DXF ignore case.
        self._taken = {name.casefold() for name in taken}

    def new(self, wanted: str, fallback: str) -> str:
        """``fallback`` stands for a blank name, and before one that is a number."""
        stem = re.sub(r"\W+", "_", wanted).strip("_")[:_LONGEST_NAME]
        if not stem or stem[0].isdigit():
            stem = fallback + stem
        name = stem
        number = 1
        while name.casefold() in self._taken:
            number += 1
            name = f"{stem}_{number}"
        self._taken.add(name.casefold())
        return name


def reading(path: PathLike) -> AbstractContextManager[list[str]]:
    """Puts the file's name before any error, and notes the remarks in the list."""
    return _Reading(path)


class _Reading:
    """Not a generator, or a note would point at contextlib and not at the user."""

    def __init__(self, path: PathLike) -> None:
        self._where = f"{path}: "
        self._remarks: list[str] = []

    def __enter__(self) -> list[str]:
        return self._remarks

    def __exit__(self, _kind: object, error: object, _traceback: object) -> None:
        # What was left out may well be why the rest is no mechanism.
        for remark in self._remarks:
            note(self._where + remark)
        if isinstance(error, InputError):
            cause = str(error).removeprefix(self._where)
            raise InputError(self._where + cause) from None
