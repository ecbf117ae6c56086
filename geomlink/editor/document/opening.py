"""What the editor starts from, and the one file that it may write."""

import os
from itertools import count
from pathlib import Path

from geomlink.document.writing import dumps
from geomlink.editor.document.file import Document
from geomlink.errors import InputError
from geomlink.files.templates import names_a_file, text_of
from geomlink.files.writing import check_targets
from geomlink.loading import is_foreign, load

EMPTY = b'format = 1\nunits = "mm"\n'


def opened(source: str | None) -> Document:
    """A mechanism file is edited in place, whether or not it exists yet.

    Anything else gets a new file: a template here, and another program's beside it.
    """
    path = Path(source or "linkage")
    if source is None:
        document = Document(_unused(path), EMPTY)
    elif not names_a_file(path):
        document = Document(_unused(path), text_of(source, "mechanism").encode())
    elif is_foreign(path):
        document = Document(_unused(path), dumps(load(path)).encode())
    elif os.path.lexists(path) or path.suffix.lower() != ".toml":
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(f"{path}: this is not a file that can be edited")
        document = Document(path)
    else:
        check_targets([path])
        document = Document(path, EMPTY)
    if document.fault:
        raise InputError(f"{source}: {document.fault.removeprefix(f'{path.name}: ')}")
    return document


def _unused(path: Path) -> Path:
    endings = ("" if number == 1 else f"-{number}" for number in count(1))
    names = (path.with_name(f"{path.stem}{ending}.toml") for ending in endings)
    return next(name for name in names if not os.path.lexists(name))
