import json
import os
import shutil
from dataclasses import dataclass

import pytest

from geomlink.cli import main


@dataclass
class Result:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run the command line in an empty folder, and require this exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, code=0):
        words = (
            arguments[0].split()
            if len(arguments) == 1
            else [str(argument) for argument in arguments]
        )
        with pytest.raises(SystemExit) as stop:
            main(words)
        result = Result(stop.value.code or 0, *capsys.readouterr())
        assert result.code == code, result.err
        return result

    return run


def chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    found = [os.environ.get("CHROMIUM"), *map(shutil.which, names)]
    return next(filter(None, found), None)


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    if not chromium():
        pytest.skip("Chromium is not on the PATH, and CHROMIUM does not name it")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium())
