"""A drag in the editor, against loading and drawing the same mechanism.

    python benchmarks/editor.py

The editor runs in its own process. A drag is timed from sending its message to having
read the new scene, with the paths and the inflection circle, in a laptop's window.
"""

import cmath
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from timing import ratio, report
from websockets.sync.client import ClientConnection, connect

import geomlink
from geomlink.files.templates import text_of

PIXELS = 940 + 670j
BURST = 200
ONE_CIRCLE = 0.25
"""Seconds in which a drag goes round at least about once."""


@contextmanager
def editor(path: Path) -> Iterator[ClientConnection]:
    command = [sys.executable, "-m", "geomlink", "edit", "--no-browser", str(path)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().strip()
            socket = address.replace("http", "ws").replace("?key=", "") + "/socket"
            with connect(socket, proxy=None) as connection:
                yield connection
        finally:
            process.terminate()


class Page:
    def __init__(self, connection: ClientConnection, size: float) -> None:
        self.connection = connection
        self.numbers = count(1)
        self.frames = 0
        (hello,) = json.loads(connection.recv())
        low, high = (complex(*corner) for corner in hello["extent"])
        self.pixel = 1.5 * size / PIXELS.imag
        half = PIXELS * self.pixel / 2
        low, high = ((low + high) / 2 + side * half for side in (-1, 1))
        window = {"low": [low.real, low.imag], "high": [high.real, high.imag]}
        shown = {"pixel": self.pixel, "show": ["paths", "inflection"]}
        frame = self.answer(self.send(do="look", **window, **shown))
        self.points = {each["name"]: complex(*each["at"]) for each in frame["points"]}

    def send(self, **message: object) -> int:
        number = next(self.numbers)
        self.connection.send(json.dumps({"id": number, **message}))
        return number

    def answer(self, number: int) -> dict:
        while True:
            replies = {
                each["type"]: each for each in json.loads(self.connection.recv())
            }
            self.frames += "frame" in replies
            if replies.get("done", {}).get("id") == number:
                assert not replies["frame"]["lack"]
                assert 'data-layer="PATHS"' in replies["frame"]["picture"]["markup"]
                return replies["frame"]

    def drag(self, point: str) -> int:
        """Round a circle of 8 pixels' radius, by 3 pixels at a time."""
        turn = cmath.rect(8 * self.pixel, 0.375 * next(self.numbers) / 2)
        to = self.points[point] + turn
        edit = {"kind": "move", "point": point, "to": [to.real, to.imag]}
        return self.send(do="edit", passing=True, edit=edit)


def measure(folder: Path, template: str) -> None:
    path = folder / f"{template}.toml"
    path.write_text(text_of(template, "mechanism"), encoding="utf-8")
    mechanism = geomlink.load(path)

    def draw() -> None:
        geomlink.draw(geomlink.load(path), show="paths,inflection")

    with editor(path) as connection:
        page = Page(connection, mechanism.size)
        results = {
            point: ratio(lambda p=point: page.answer(page.drag(p)), draw, 3, ONE_CIRCLE)
            for point in mechanism.points
        }
        ordered = sorted(results, key=lambda point: results[point].times)
        middle, slowest = statistics.median_high(range(len(ordered))), ordered[-1]
        report(f"{template}: a drag of its median point", results[ordered[middle]])
        report(f"{template}: a drag of its slowest, {slowest}", results[slowest])

        page.frames = 0
        numbers = [page.drag(slowest) for _ in range(BURST)]
        sent = time.perf_counter()
        page.answer(numbers[-1])
        wait = 1e3 * (time.perf_counter() - sent)
        print(f"  {BURST} at once: {page.frames} drawn, the last after {wait:.0f} ms")


if __name__ == "__main__":
    # A virtual machine's cores differ in speed from moment to moment, so both sides
    # of the ratio get the same one.
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    with tempfile.TemporaryDirectory() as name:
        for template in sys.argv[1:] or ["jansen", "eight-link", "four-bar", "crane"]:
            measure(Path(name), template)
