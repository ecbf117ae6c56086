"""What the editor shows and exports, without a browser."""

import base64
import json
import math
from xml.etree import ElementTree

import numpy as np
import pytest

import geomlink
from geomlink.editor.document.opening import opened
from geomlink.editor.messages import Message
from geomlink.editor.session import Session, Window


class Viewer:
    def __init__(self, template):
        self.session, self.window = Session(opened(template)), Window()
        self.hello = self.session.greeting()
        self.mechanism = geomlink.load(template)

    def ask(self, **message):
        replies = self.session.answer(self.window, [Message(message)])
        by_type = {each["type"]: each for each in json.loads(json.dumps(replies))}
        assert not by_type.get("said", {}).get("isRefusal"), by_type["said"]
        return by_type

    def look(self, **wanted):
        size = self.mechanism.size
        (left, bottom), (right, top) = self.hello["extent"]
        window = {
            "low": [left - size, bottom - size],
            "high": [right + size, top + size],
        }
        return self.ask(do="look", pixel=size / 300, **window, **wanted)["frame"]


def layers_of(frame):
    root = ElementTree.fromstring(frame["picture"]["markup"])
    return {group.get("data-layer") for group in root}


@pytest.mark.parametrize("template", ["jansen", "excavator", "eccentric-cam"])
def test_it_has_every_overlay_of_draw(template):
    viewer = Viewer(template)
    names = [name for name in viewer.hello["overlays"] if name != "free-bodies"]
    frame = viewer.look(show=viewer.hello["overlays"], error=1e-3)
    shown = [name for name in names if name != "tolerance"]
    on_paper = set(geomlink.draw(viewer.mechanism, show=shown).layers)
    assert layers_of(frame) >= on_paper - {"INSETS"} | {"TOLERANCE"}
    assert "LINK-" in frame["freeBodies"]["markup"]


def test_every_construction_is_drawn_or_says_why_not():
    viewer = Viewer("crank-rocker")
    drawn = 0
    for method, _ in viewer.hello["methods"]:
        made = viewer.look(method=method, passing=True)["construction"]
        assert made.get("refusal") or made["error"] < 1e-9
        drawn += "refusal" not in made
    assert drawn >= 17


def test_a_plot_has_the_columns_of_the_tables():
    viewer = Viewer("jansen")
    frame = viewer.look(plotted=["F.vy", "effort", "F.x + 1", "F.z"], across="F.y")
    inputs = np.radians(frame["plot"]["inputs"])
    motion = geomlink.motion_table(viewer.mechanism, inputs)
    speed, effort, shifted, unknown = frame["plot"]["columns"]
    assert speed["values"] == pytest.approx(motion["F.vy"], abs=1e-6)
    assert shifted["values"] == pytest.approx(motion["F.x"] + 1)
    forces = geomlink.forces_table(viewer.mechanism, inputs)
    assert effort["values"] == pytest.approx(forces["effort"], abs=1e-9)
    assert "did you mean" in unknown["refusal"]
    drive, traced, *_ = frame["columns"]
    assert dict(drive["options"])["effort"] == "effort: driving torque or force"
    assert traced["title"] == "Point F" and frame["usual"] == ["F.x", "F.v"]


def test_each_of_several_drivers_has_a_slider():
    viewer = Viewer("excavator")
    viewer.look()
    frame = viewer.ask(do="pose", driver="stick", value=3.2)["frame"]
    at = {point["name"]: point["at"] for point in frame["points"]}
    assert math.dist(at["E"], at["F"]) == pytest.approx(3.2)
    sliders = {each["name"]: each for each in frame["transport"]["drivers"]}
    assert (sliders["stick"]["value"], sliders["stick"]["high"]) == (3.2, 3.5)


def test_every_format_is_exported():
    viewer = Viewer("hoeken")
    viewer.look(show=["paths"])
    heads = {"svg": b"<?xml", "pdf": b"%PDF", "png": b"\x89PNG", "csv": b"input,"}
    heads |= {"html": b"<!doctype", "dxf": b"  0\nSECTION", "toml": b"# Teaches"}
    for choice in viewer.hello["exports"]:
        for suffix in heads.keys() & choice["suffixes"]:
            file = viewer.ask(do="export", what=choice["what"], suffix=suffix)["file"]
            assert base64.b64decode(file["data"]).startswith(heads[suffix])
    assert viewer.hello["exports"][0]["suffixes"] == geomlink.formats()
