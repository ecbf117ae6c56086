"""The one file that is edited: its bytes through their history, and on the disk."""

import os
from pathlib import Path

from geomlink.editor.document.draft import Draft
from geomlink.editor.document.keys import keys_in, with_keys
from geomlink.errors import InputError, note, without_notes
from geomlink.files.text import decode, encoding_of, read_bytes
from geomlink.files.writing import write_files
from geomlink.model.elements import Pair


class Document:
    """Every state is the whole file, so undoing gives back the very same bytes."""

    def __init__(self, path: Path, start: bytes | None = None) -> None:
        """``start`` is for a file that does not exist yet."""
        self.path = path
        self._on_disk = read_bytes(path) if start is None else None
        """What the file held when it was last read or written."""
        self._states = [self._on_disk or start or b""]
        self._now = 0
        self._glimpsed = self._on_disk
        self.clash: bytes | None = None
        """What another program wrote, while there were changes here too."""
        self._curves: dict[tuple[str, str], list[Pair]] = {}
        self._curve_stamps: dict[Path, object] = {}
        self.draft: Draft | None = None
        self.fault = ""
        """Why there is no draft."""
        self.revision = 0
        self._read()

    @property
    def data(self) -> bytes:
        return self._states[self._now]

    @property
    def text(self) -> str:
        """With its own line ends, and its byte-order mark."""
        return self.data.decode(encoding_of(self.data), errors="replace")

    @property
    def is_saved(self) -> bool:
        return self.data == self._on_disk and self.clash is None

    @property
    def has_changes(self) -> bool:
        """Whether closing now would lose any work."""
        is_untouched = self._on_disk is None and self._now == 0
        return not (self.is_saved or is_untouched)

    # History

    def can_go(self, steps: int) -> bool:
        return 0 <= self._now + steps < len(self._states)

    def go(self, steps: int) -> None:
        """Undo, or redo."""
        if self.can_go(steps):
            self._now += steps
            self._read()

    def take(self, draft: Draft) -> None:
        """Write into the text what differs in a draft."""
        if self.draft and draft.keys == self.draft.keys:
            return
        text = with_keys(self.text, draft.keys)
        try:
            data = text.encode(encoding_of(self.data))
        except UnicodeEncodeError:
            note("The file is now UTF-8, since its code page lacks a new letter.")
            data = text.encode()
        self.replace(data)

    def replace(self, data: bytes) -> None:
        if data != self.data:
            self._now += 1
            self._states[self._now :] = [data]
            self._read()

    def _read(self) -> None:
        """Always from the bytes, so that what shows is what a save would keep."""
        self.revision += 1
        try:
            with without_notes():
                text = decode(self.data, self.path.name)
            self.draft, self.fault = Draft(keys_in(text), self._curve), ""
        except InputError as error:
            self.draft, self.fault = None, str(error)

    def _curve(self, name: str, units: str) -> list[Pair]:
        from geomlink.readers.curves import read_curve

        if (name, units) not in self._curves:
            path = self.path.parent / name
            self._curve_stamps[path] = _stamp(path)
            self._curves[name, units] = read_curve(path, units)
        return self._curves[name, units]

    # The disk

    def save(self) -> None:
        self._meet(self._disk())
        if self.clash is not None:
            raise InputError(
                f"{self.path.name} was changed by another program, and is not saved yet"
            )
        write_files({self.path: self.data})
        self._on_disk = self._glimpsed = self.data
        self.revision += 1

    def watch(self) -> None:
        """Take in what other programs have written. Call it several times a second."""
        try:
            found = self._disk()
        except InputError:
            return
        # An editor may empty or remove a file on its way to writing it.
        if found == self._glimpsed:
            self._meet(found)
        self._glimpsed = found
        if any(_stamp(path) != old for path, old in self._curve_stamps.items()):
            self._curves.clear()
            self._curve_stamps.clear()
            self._read()

    def settle(self, *, keep_own: bool) -> None:
        """End a clash. The version that is given up stays one undo away."""
        if self.clash is None:
            return
        own, theirs, self.clash = self.data, self.clash, None
        self._on_disk = theirs
        self.replace(theirs)
        if keep_own:
            self.replace(own)
        self.revision += 1

    def _disk(self) -> bytes | None:
        return read_bytes(self.path) if os.path.exists(self.path) else None

    def _meet(self, found: bytes | None) -> None:
        before = self._on_disk, self.clash
        if found is None or found in (self._on_disk, self.data):
            self._on_disk, self.clash = found, None
        elif self.has_changes:
            self.clash = found
        else:
            self._on_disk = found
            self.replace(found)
        self.revision += before != (self._on_disk, self.clash)


def _stamp(path: Path) -> object:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size
