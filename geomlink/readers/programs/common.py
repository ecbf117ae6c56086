"""What the readers of other programs share."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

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


@contextmanager
def reading(path: PathLike) -> Iterator[list[str]]:
    """Puts the file's name before any error, and notes the remarks in the list."""
    remarks: list[str] = []
    try:
        yield remarks
    except InputError as error:
        cause = str(error).removeprefix(f"{path}: ")
        raise InputError(f"{path}: {cause}") from None
    finally:
        # What was left out may well be why the rest is no mechanism.
        for remark in remarks:
            note(f"{path}: {remark}")
