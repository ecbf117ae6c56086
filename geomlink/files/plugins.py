"""The entry points of the installed packages."""

import sys
from functools import cache
from importlib import metadata


def entry_points(group: str) -> metadata.EntryPoints:
    return _scanned(tuple(sys.path)).select(group=group)


@cache
def _scanned(path: tuple[str, ...]) -> metadata.EntryPoints:
    """A scan reads every installed package, so it is made once for each search path."""
    found = metadata.entry_points()
    return metadata.EntryPoints(
        each for group in sorted(found.groups) if group.startswith("geomlink.") for each in found.select(group=group)
    )
