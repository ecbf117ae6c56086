"""The files that a command writes."""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from geomlink.errors import InputError
from geomlink.files.plain import printable

if TYPE_CHECKING:
    from geomlink.drawing.scene.scene import Scene


class Targets:
    """Files that are checked before a command's work, and written together after it.

    ``sources`` are what the command reads. None of them is ever overwritten.
    """

    def __init__(self, *sources: str | Path | None) -> None:
        self._sources = [source for source in sources if source]
        self._expected: set[str] = set()
        self._makers: dict[Path, Callable[[Path], bytes]] = {}

    @property
    def paths(self) -> list[Path]:
        """The files that have been given their contents."""
        return list(self._makers)

    def expect(
        self,
        paths: Sequence[Path] | None,
        suffixes: Iterable[str] = (),
        *,
        drawings: bool = False,
    ) -> list[Path]:
        """Check the files of one option. ``drawings`` allows each exporter's suffix.

        Those of ``solid_formats()`` are allowed only among the ``suffixes``.
        """
        if not paths:
            return []
        from geomlink.drawing.scene.exporters import formats, refuse_solids
        from geomlink.files.suffixes import suffix_of
        from geomlink.files.writing import check_targets

        sources = list(self._sources)
        if any(os.path.exists(path) for path in paths):
            from geomlink.loading import curve_files

            # cam.svg may well be the profile that cam.toml reads.
            sources += [file for each in self._sources for file in curve_files(each)]
        check_targets(paths, sources)
        known = [*suffixes, *formats()] if drawings else list(suffixes)
        for path in paths:
            if drawings and path.suffix.lower().lstrip(".") not in known:
                refuse_solids(path)
            suffix_of(path, known)
            if os.path.realpath(path) in self._expected:
                raise InputError(f"{path}: two options would write this one file")
        self._expected.update(os.path.realpath(path) for path in paths)
        return list(paths)

    def expect_or_drawings(
        self, paths: Sequence[Path] | None, suffix: str
    ) -> tuple[list[Path], list[Path]]:
        """Check the files of one option: those with this suffix, and the drawings."""
        given = self.expect(paths, [suffix], drawings=True)
        own = with_suffix(given, f".{suffix}")
        return own, [path for path in given if path not in own]

    def add(self, paths: Iterable[Path], make: Callable[[Path], bytes]) -> None:
        self._makers |= dict.fromkeys(paths, make)

    def add_drawing(
        self, paths: Sequence[Path], compose: Callable[[], "Scene"]
    ) -> None:
        """The scene is composed once for all its formats, and not at all for none."""
        if not paths:
            return
        from geomlink.drawing.scene.exporters import render

        scene = compose()
        self.add(paths, lambda path: render(scene, path))

    def expect_handouts(self, paths: Sequence[Path] | None) -> list[Path]:
        """Check files that are to hold a worked solution."""
        from geomlink.drawing.scene.exporters import handout_exporter

        for path in paths or ():
            handout_exporter(path)
        return self.expect(paths, drawings=True)

    def write(self) -> None:
        from geomlink.files.writing import write_files

        write_files({path: make(path) for path, make in self._makers.items()})
        for path in self._makers:
            print(printable(f"wrote {path}"), file=sys.stderr)


def with_suffix(paths: Iterable[Path], suffix: str) -> list[Path]:
    return [path for path in paths if path.suffix.lower() == suffix]
