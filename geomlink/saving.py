"""Saving a changed mechanism in the words of the file that it came from."""

import os
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from geomlink.arguments import checked
from geomlink.document.writing import dumps
from geomlink.errors import note, without_notes
from geomlink.files.templates import names_a_file, text_of
from geomlink.files.text import PathLike, decode, encoding_of, read_bytes
from geomlink.files.writing import write_files
from geomlink.loading import is_foreign, loads
from geomlink.model.mechanism import Mechanism

Comments = Mapping[tuple[str, ...], str]


@checked
def save_edited(
    mechanism: Mechanism,
    path: PathLike,
    *,
    original: PathLike | None = None,
    comments: Comments | None = None,
) -> None:
    """Write a copy of a file or template, with only the changed values changed.

    ``original`` is by default what the mechanism was loaded from. Without one, or for
    another program's file, this is :func:`save`. ``comments`` are put above keys such
    as ``("lengths", "A-B")``.
    """
    data = edited_copy(mechanism, path, original=original, comments=comments)
    write_files({path: data})


def edited_copy(
    mechanism: Mechanism,
    path: PathLike,
    *,
    original: PathLike | None = None,
    comments: Comments | None = None,
) -> bytes:
    """What :func:`save_edited` writes. Where the layout cannot be kept, it says so."""
    from geomlink.document.editing.text import LayoutError

    source = os.fspath(mechanism.source if original is None else original)
    if source and not is_foreign(source):
        is_file = names_a_file(Path(source))
        data = read_bytes(source) if is_file else text_of(source, "mechanism").encode()
        try:
            return edited_file(data, mechanism, source, path=path, comments=comments)
        except LayoutError:
            note(f"The comments and layout of {source} could not be kept.")
    fresh = dumps(mechanism)
    if not comments:
        return fresh.encode()
    return edited_file(fresh.encode(), loads(fresh), "", comments=comments)


def edited_file(
    data: bytes,
    mechanism: Mechanism,
    source: str,
    *,
    path: PathLike | None = None,
    comments: Comments | None = None,
) -> bytes:
    """The bytes of the file ``source`` with a change, or else a ``LayoutError``.

    ``path`` is where they will lie, if that is elsewhere.
    """
    from geomlink.document.editing.text import edited, with_curve_files

    # Whatever the file gives cause to say was said when it was loaded.
    def read(text: str) -> Mechanism:
        with without_notes():
            return loads(text, source=source)

    with without_notes():
        decode(data, source)
    encoding = encoding_of(data)
    text = edited(data.decode(encoding), mechanism, read, comments)
    if path is not None and mechanism.curves:
        text = with_curve_files(text, partial(_seen_from, path, source))
    try:
        return text.encode(encoding)
    except UnicodeEncodeError:
        note(f"The file is now UTF-8, since {encoding} lacks one of its new letters.")
        return text.encode()


def _seen_from(copy: PathLike, source: str, name: str) -> str:
    """A curve's file is sought beside the file that names it."""
    old, new = (Path(each).parent.resolve() for each in (source, copy))
    if old == new or os.path.isabs(name):
        return name
    try:
        moved = Path(os.path.relpath(old / name, new)).as_posix()
    except ValueError:
        # On Windows, no relative path leads to another drive.
        moved = (old / name).as_posix()
    note(f"The copy lies in another folder, so it names the curve {name} as {moved}.")
    return moved
