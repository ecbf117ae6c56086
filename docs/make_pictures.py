"""Redraws the manual's pictures and rewrites the gallery: ``python docs/make_pictures.py``.

A picture is made by the command, on any page, that writes a file of its name.
"""

import contextlib
import os
import re
import shlex
import shutil
import tempfile
from pathlib import Path

import geomlink
from geomlink.cli import main

DOCS = Path(__file__).resolve().parent


def write_gallery() -> None:
    parts = ["# Gallery\n\nEvery template. `geomlink new NAME -o mine.toml` starts a file from one.\n"]
    for name in geomlink.templates():
        mechanism = geomlink.load(name)
        geomlink.draw(mechanism).save(DOCS / "pictures" / f"{name}.svg")
        parts.append(f'## {name}\n\n<img src="pictures/{name}.svg" width="640" alt="{mechanism.name}">\n')
    (DOCS / "gallery.md").write_text("\n".join(parts), encoding="utf-8")


def draw_page(page: Path) -> None:
    text = page.read_text(encoding="utf-8")
    wanted = set(re.findall(r"pictures/([\w.-]+)", text))
    commands = "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL))
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, content in re.findall(r"```\w+\n# ([\w-]+\.\w+)\n(.*?)```", text, re.DOTALL):
            Path(name).write_text(content, encoding="utf-8")
        for line in re.findall(r"^geomlink (.*)", commands, re.MULTILINE) if wanted else ():
            with contextlib.suppress(SystemExit):
                main(shlex.split(line, comments=True))
        for name in wanted.intersection(os.listdir()):
            shutil.copy(name, DOCS / "pictures" / name)


if __name__ == "__main__":
    write_gallery()
    for each in [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]:
        draw_page(each)
