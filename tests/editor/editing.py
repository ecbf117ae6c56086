"""An editor in a process of its own, and a user's hand on its page."""

import signal
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def running(folder, *words):
    """The command's process, with its `address`."""
    command = [sys.executable, "-m", "geomlink", "edit", "--no-browser", *words]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=folder, **pipes) as process:
        try:
            process.address = process.stdout.readline().strip()
            assert process.address, process.stderr.read()
            yield process
        finally:
            process.send_signal(signal.SIGTERM)
            process.said = process.stdout.read(), process.stderr.read()


class Hand:
    """Places are the mechanism's own, or points' names."""

    def __init__(self, page):
        self.page = page
        self.faults = []
        page.on("console", lambda message: self.faults.append(message.text))
        page.on("pageerror", lambda error: self.faults.append(error))

    def open(self, address):
        self.page.goto(address)
        self.page.wait_for_selector("#picture > g", state="attached")
        self.wait()

    def wait(self):
        """Until all that was asked has been answered."""
        self.page.wait_for_selector("body[aria-busy=false]", state="attached")

    def at(self, point):
        circle = self.page.locator(f'[data-point="{point}"]')
        return float(circle.get_attribute("cx")), -float(circle.get_attribute("cy"))

    def on_screen(self, place):
        x, y = self.at(place) if isinstance(place, str) else place
        return self.page.evaluate(
            """([x, y]) => {
              const matrix = document.getElementById("stage").getScreenCTM();
              const at = new DOMPoint(x, -y).matrixTransform(matrix);
              return [at.x, at.y];
            }""",
            [x, y],
        )

    def use(self, tool, *places):
        if self.page.get_attribute(f"[data-tool={tool}]", "aria-pressed") != "true":
            self.page.click(f"[data-tool={tool}]")
        for place in places:
            self.page.mouse.click(*self.on_screen(place))
            self.wait()

    def drag(self, *places, release=True):
        self.page.mouse.move(*self.on_screen(places[0]))
        self.page.mouse.down()
        for place in places[1:]:
            self.page.mouse.move(*self.on_screen(place), steps=3)
        if release:
            self.page.mouse.up()
        self.wait()

    def press(self, keys):
        self.page.keyboard.press(keys)
        self.wait()

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).first.click()
        self.wait()

    def type(self, label, text):
        field = self.page.get_by_label(label, exact=True)
        field.fill(text)
        field.press("Enter")
        self.wait()
