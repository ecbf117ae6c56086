"""Every command and snippet in the manual runs, page by page, in an empty folder."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = {page.name: page for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
BLOCK = re.compile(r"```(\w+)\n(?:# ([\w-]+\.\w+)\n)?(.*?)```", re.DOTALL)


@pytest.mark.filterwarnings("ignore::geomlink.GeomlinkWarning")
@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if "```" in page.read_text(encoding="utf-8")])
def test_the_examples_run(run, name):
    scope, done = {}, 0
    for language, file, text in BLOCK.findall(PAGES[name].read_text(encoding="utf-8")):
        if file:
            Path(file).write_text(text, encoding="utf-8")
        if language == "python":
            exec(text, scope)
        # Installing is the one thing that a line may do apart from running geomlink.
        lines = [line for line in text.splitlines() if not re.match(r"pip install \S+ && python", line)]
        for line in lines if language == "sh" else ():
            program, *words = shlex.split(line.removeprefix("pip install . && "), comments=True)
            assert program == "geomlink"
            run(*words, code=int(line.endswith("# exits with 1")))
        done += 1
    assert done


@pytest.mark.parametrize("name", PAGES)
def test_links_and_pictures_exist(name):
    targets = re.findall(r'(?:\]\(|src=")([^)"#:]*)(?:#([\w-]+))?[)"]', PAGES[name].read_text(encoding="utf-8"))
    for target, anchor in targets:
        file = PAGES[name].parent / (target or name)
        assert file.exists(), target
        if anchor:
            headings = re.findall("^#+ (.*)", file.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
