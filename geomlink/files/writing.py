"""Files are written whole or not at all."""

import os
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from geomlink.errors import InputError
from geomlink.files.text import PathLike


def check_targets(targets: Iterable[PathLike], inputs: Iterable[PathLike] = ()) -> None:
    """Refuse, before any work is done, a target that is an input or cannot be a file."""
    sources = [source for source in inputs if os.path.isfile(source)]
    for target in targets:
        if os.path.isdir(target):
            raise InputError(f"{target}: this is a folder; give a file name")
        if not os.path.isdir(Path(target).parent):
            raise InputError(f"{target}: the folder {Path(target).parent} does not exist")
        if os.path.exists(target) and any(os.path.samefile(target, source) for source in sources):
            raise InputError(f"{target}: this is an input file, and will not be overwritten")


def write_files(contents: Mapping[PathLike, bytes]) -> None:
    """Write every file beside its target, and move them into place once all are complete."""
    check_targets(contents)
    staged: list[tuple[Path, Path]] = []
    name: PathLike = ""
    try:
        for name, data in contents.items():
            target = Path(name).resolve()
            if target.exists() and not target.is_file():
                target.write_bytes(data)  # A pipe or a device must not be replaced.
                continue
            draft = target.with_name(f".geomlink-{os.urandom(6).hex()}.part")
            staged.append((draft, target))
            draft.write_bytes(data)
            if target.exists():
                shutil.copymode(target, draft)
        for draft, name in staged:
            draft.replace(name)
    except OSError as error:
        raise InputError(f"{name}: cannot be written: {error.strerror}") from None
    finally:
        for draft, _ in staged:
            draft.unlink(missing_ok=True)
