"""The editor as its user meets it. The page may log nothing, and fetch nothing else."""

import io
import math
import tomllib

import ezdxf
import pytest
from editing import Hand, running
from PIL import Image
from playwright.sync_api import expect

import geomlink
from geomlink.files.templates import text_of

FOUR_BAR = """\
# A four-bar, with remarks.
name = "<img src=x onerror=alert(1)>"
trace = ["P"]

[points]
O = [0, 0]      # the motor
Q = [100.0, 0]
A = [10, 30]
B = [90, 70]    # the knee
P = [40, 80]

[links]
ground = ["O", "Q"]
crank = ["O", "A"]
coupler = ["A", "B", "P"]
"<b>rocker</b>" = ["Q", "B"]

[driver]
link = "crank"
"""


@pytest.fixture(scope="module")
def editor(tmp_path_factory):
    folder = tmp_path_factory.mktemp("editor")
    (folder / "a.toml").write_text(FOUR_BAR)
    with running(folder, "a.toml") as process:
        process.file = folder / "a.toml"
        yield process
    assert "Traceback" not in process.said[1]


@pytest.fixture
def start(browser, editor):
    """Open the page on a file with this text, as if for the first time."""
    context = browser.new_context(
        viewport={"width": 1366, "height": 768}, has_touch=True
    )
    context.set_default_timeout(20_000)
    hand = Hand(context.new_page())
    fetched = []
    hand.page.on("request", lambda request: fetched.append(request.url))

    def start(text):
        hand.open(editor.address)
        hand.press("Control+s")
        editor.file.write_text(text)
        hand.page.wait_for_function(
            "text => document.getElementById('text').textContent === text", arg=text
        )
        hand.click("Design", "tab")
        hand.press("Home")
        hand.click("Fit")
        return hand

    yield start
    context.close()
    assert not hand.faults
    own = editor.address.partition("?")[0]
    assert all(url.startswith((own, "data:", "blob:")) for url in fetched)


def layer(hand, name):
    return hand.page.locator(f"#picture [data-layer={name}]")


def test_a_four_bar_is_built_from_nothing_and_exported(start, editor):
    hand = start("format = 1\n")
    hand.use("pivot", (0, 0), (100, 0))
    hand.use("bar", "O", (10, 30))
    hand.drag("A", (90, 70))
    expect(hand.page.locator("#parts .free")).to_have_count(2)
    hand.press("Control+s")
    assert "driver" not in tomllib.loads(editor.file.read_text())

    hand.use("bar", "B", "Q")
    hand.click("Drive bar1")
    expect(hand.page.locator("#lack")).to_be_hidden()
    hand.use("trace", (40, 80))
    hand.use("select", "B")
    hand.type("B–Q", "75")
    hand.press("Control+s")
    built = geomlink.load(editor.file)
    assert geomlink.info(built).grashof == "crank-rocker"
    assert built.length("Q", "B") == 75
    assert built.length("O", "A") == pytest.approx(math.hypot(10, 30))

    hand.click("Export…")
    with hand.page.expect_download() as download:
        hand.click("Drawing as DXF")
    assert download.value.suggested_filename == "a.dxf"
    (path,) = ezdxf.readfile(download.value.path()).query('*[layer=="PATHS"]')
    inputs = geomlink.spread(built, 720)
    xs = geomlink.solve(built, inputs).position("P")[:, 0]
    assert max(x for x, *_ in path) == pytest.approx(xs.max(), abs=0.02)


def test_a_drag_changes_one_line_and_undo_gives_the_same_bytes(start, editor):
    hand = start(FOUR_BAR)
    before = {name: layer(hand, name).inner_html() for name in ("PATHS", "INFLECTION")}
    hand.drag("B", (100, 80), release=False)
    assert hand.at("B") == pytest.approx((100, 80))
    assert all(layer(hand, name).inner_html() != before[name] for name in before)
    hand.page.mouse.up()
    hand.press("Control+s")
    moved = FOUR_BAR.replace("[90, 70]", "[100, 80]")
    assert editor.file.read_text() == moved
    hand.press("Control+z")
    hand.press("Control+s")
    assert editor.file.read_text() == FOUR_BAR
    hand.press("Control+Shift+Z")
    hand.open(editor.address)
    assert hand.at("B") == pytest.approx((100, 80))
    expect(hand.page.locator("#saved")).to_have_text("not saved")


def test_names_are_shown_as_text(start):
    page = start(FOUR_BAR).page
    expect(page.locator("#name")).to_have_text("<img src=x onerror=alert(1)>")
    expect(page.locator("#contents")).to_contain_text("<b>rocker</b>")
    assert page.locator("img, #picture b, #contents b").count() == 0


def test_it_recovers_from_a_drag_that_cannot_assemble(start):
    hand = start(text_of("jansen", "mechanism"))
    home, foot = hand.at("Q"), hand.at("F")
    hand.drag("Q", (-95, -8))
    expect(hand.page.locator("#lack")).to_contain_text("cannot close")
    expect(hand.page.locator("#parts .open")).to_have_count(2)
    expect(layer(hand, "PATHS")).to_have_count(0)
    hand.drag("Q", home)
    expect(hand.page.locator("#lack")).to_be_hidden()
    assert hand.at("F") == pytest.approx(foot, abs=3)


def test_an_outside_edit_shows_and_a_clash_is_asked_about(start, editor):
    hand = start(FOUR_BAR)
    hand.drag("P", (30, 90))
    theirs = FOUR_BAR.replace("[90, 70]", "[95, 60]")
    editor.file.write_text(theirs)
    expect(hand.page.locator("#clash")).to_be_visible()
    hand.press("Control+s")
    assert editor.file.read_text() == theirs
    hand.click("Take the file's version")
    assert hand.at("B") == pytest.approx((95, 60))
    hand.press("Control+z")
    assert hand.at("P") == pytest.approx((30, 90))


def test_the_handle_the_plot_and_a_construction_share_one_pose(start):
    hand = start(FOUR_BAR)
    page = hand.page
    hand.drag((5, 15), (-15, 5), (-16, 0))
    assert hand.at("A") == pytest.approx((-math.hypot(10, 30), 0), abs=0.5)
    expect(page.locator("#saved")).to_have_text("saved")
    hand.type("crank, in °", "90")
    hand.click("Plot", "tab")
    hand.page.select_option("#plot-choose", "P.y")
    height = geomlink.solve(geomlink.loads(FOUR_BAR), math.pi / 2).position("P")[1]
    expect(page.locator(".plot output").last).to_have_text(f"{height:.5g} mm")
    page.locator(".plot svg").first.click(position={"x": 178, "y": 60})
    hand.wait()
    assert float(page.get_by_label("crank, in °").input_value()) == pytest.approx(
        180, abs=4
    )

    hand.click("Construct", "tab")
    page.select_option("#method", "bobillier")
    hand.wait()
    whole = layer(hand, "CONSTRUCTION").locator("*").count()
    for _ in range(4):
        hand.click("Previous step")
    assert 0 < layer(hand, "CONSTRUCTION").locator("*").count() < whole


def test_it_pans_and_zooms_by_wheel_keys_and_two_fingers(start):
    hand = start(FOUR_BAR)

    def span():
        return hand.on_screen("Q")[0] - hand.on_screen("O")[0]

    usual, left = span(), hand.on_screen("O")[0]
    hand.press("ArrowLeft")
    assert hand.on_screen("O")[0] > left + 20
    hand.press("-")
    assert span() == pytest.approx(0.8 * usual, rel=1e-3)
    touches = hand.page.context.new_cdp_session(hand.page)
    for kind, half in (("touchStart", 40), ("touchMove", 80), ("touchEnd", 0)):
        fingers = [
            {"x": 300 + side * half, "y": 150, "id": side + 1} for side in (-1, 1)
        ]
        event = {"type": kind, "touchPoints": fingers if half else []}
        touches.send("Input.dispatchTouchEvent", event)
    hand.wait()
    assert span() == pytest.approx(1.6 * usual, rel=1e-2)


def test_a_picture_gets_its_scale_from_two_points(start, editor):
    hand = start(FOUR_BAR)
    picture = io.BytesIO()
    Image.new("RGB", (300, 200), "grey").save(picture, "png")
    hand.click("Show", "tab")
    file = {"name": "a.png", "mimeType": "image/png", "buffer": picture.getvalue()}
    hand.page.set_input_files("#picture-file", file)
    expect(hand.page.locator("#hint")).to_contain_text("scale")
    width = float(hand.page.get_attribute("#backdrop", "width"))
    hand.use("scale", (20, 20), (70, 20))
    hand.type("Distance", "100")
    expect(hand.page.locator("#hint")).to_contain_text("Drag a point")
    hand.open(editor.address)
    scaled = float(hand.page.get_attribute("#backdrop", "width"))
    assert scaled == pytest.approx(2 * width, rel=0.01)


def test_a_search_for_a_sketched_curve_is_stopped_and_a_result_taken(start, editor):
    hand = start(FOUR_BAR)
    turn = [math.tau * step / 16 for step in range(17)]
    hand.click("Synthesis", "tab")
    hand.use("curve")
    hand.drag(*[(50 + 40 * math.cos(at), 50 + 18 * math.sin(at)) for at in turn])
    hand.click("Search")
    hand.page.wait_for_selector("#progress[value]", timeout=60_000)
    hand.click("Stop")
    hand.page.wait_for_selector(".card", timeout=60_000)
    expect(hand.page.locator("#search-notes")).to_contain_text("best solutions so far")
    hand.click("Take this one")
    hand.press("Control+s")
    assert editor.file.read_text().startswith("# A four-bar, with remarks.")
    found = geomlink.load(editor.file)
    x, y = geomlink.solve(found, geomlink.spread(found, 90)).position(found.trace[0]).T
    radii = ((x - 50) / 40) ** 2 + ((y - 50) / 18) ** 2
    assert abs(radii - 1).max() < 0.3
