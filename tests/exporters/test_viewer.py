"""The viewer and the animated SVG, in a real browser."""

from pathlib import Path

import pytest
from zoo import KINDS, ZOO

import geomlink


@pytest.fixture
def show(browser, run):
    """Open what a command draws. The page may log nothing, and fetch nothing."""
    page = browser.new_page()
    faults = []
    fetched = []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: fetched.append(request.url))

    def show(command, name="a.html"):
        run(f"{command} -o {name}")
        page.goto(Path(name).resolve().as_uri())
        return page

    yield show
    page.close()
    assert not faults
    assert all(url.startswith(("file:", "data:")) for url in fetched)


def layer(page, name):
    return page.locator(f'g[inkscape\\:label="{name}"]')


@pytest.mark.parametrize("name", sorted(set(KINDS) - set(ZOO)))
def test_it_is_under_a_megabyte(name, tmp_path):
    geomlink.draw(geomlink.load(name)).save(tmp_path / "a.html")
    assert (tmp_path / "a.html").stat().st_size < 1e6


def test_scrubbing_moves_everything_and_reads_the_values(show, run):
    page = show("draw hoeken --at 60")
    names = ("LINK-coupler", "INFLECTION", "CURVATURE", "PATHS")
    before = {name: layer(page, name).inner_html() for name in names}
    page.locator("#scrub").fill("30")
    changed = {name for name in names if layer(page, name).inner_html() != before[name]}
    assert changed == set(names) - {"PATHS"}
    (row,) = run("analyze hoeken --at 150 --json").json["rows"]
    values = page.inner_text("#values")
    assert "150°" in values
    assert f"({row['P.x']:.5g}, {row['P.y']:.5g})" in values
    page.get_by_label("PATHS").uncheck()
    assert not layer(page, "PATHS").is_visible()


def test_the_keyboard_and_the_mouse(show):
    page = show("draw jansen")
    boxes = [page.get_attribute("#view svg", "viewBox")]
    for action in (
        lambda: page.keyboard.press("+"),
        lambda: page.keyboard.press("Shift+ArrowLeft"),
        lambda: page.drag_and_drop("#view", "#view", target_position={"x": 9, "y": 9}),
    ):
        action()
        boxes.append(page.get_attribute("#view svg", "viewBox"))
    assert len(set(boxes)) == 4
    page.keyboard.press("ArrowRight")
    assert page.input_value("#scrub") == "1"
    page.keyboard.press("Space")
    page.locator("#scrub:not([aria-valuetext='3°'])").wait_for()
    assert page.inner_text("#play") == "Pause"


@pytest.mark.parametrize(
    "command",
    ["construct bobillier hoeken --at 100", "construct position jansen", "synth crane"],
)
def test_stepping_at_a_phones_width(show, command):
    page = show(command)
    page.set_viewport_size({"width": 360, "height": 700})
    whole = page.locator("#view svg *").count()
    page.click("#next")
    assert page.inner_text("#caption").startswith("Step 1 of")
    assert page.locator("#view svg *").count() < whole
    page.keyboard.press("]")
    assert page.inner_text("#caption").startswith("Step 2 of")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_names_stay_text(show):
    title = "</script><img src=x onerror=alert(1)> <!-- @script@ & \\n"
    text = geomlink.dumps(geomlink.load("hoeken"))
    text = text.replace("Hoeken straight-line linkage", title.replace("\\", "\\\\"))
    text = text.replace('"P"', '"<b>P</script>"')
    text = text.replace("\nP =", '\n"<b>P</script>" =')
    Path("m.toml").write_text(text)
    page = show("draw m.toml")
    assert page.inner_text("h1") == title
    assert "<b>P</script>" in page.inner_text("#values")
    assert not page.locator("img, b").count()


@pytest.mark.parametrize("name", ["hoeken", "crane"])
def test_an_animated_svg_shows_one_position_at_a_time(show, name):
    page = show(f"draw {name} --animate", "a.svg")
    script = """time => {
        const svg = document.documentElement;
        svg.pauseAnimations();
        svg.setCurrentTime(time);
        const hidden = each => getComputedStyle(each.parentNode).display == "none";
        const switches = [...svg.querySelectorAll("animate")];
        return switches.flatMap((each, n) => hidden(each) ? [] : [n]);
    }"""
    shown = [page.evaluate(script, time) for time in (0.01, 0.7, 1.3, 2.9)]
    assert [len(each) for each in shown] == [1] * 4
    assert len({each[0] for each in shown}) == 4


def test_a_simulation_plays_by_the_clock(show):
    page = show("simulate falling-gate --until 3")
    page.clock.install(time=0)
    page.clock.pause_at(100)
    page.click("#play")
    # The browser is too slow to show the keyframes on the way.
    page.clock.fast_forward(1010)
    assert page.locator("#values td").first.inner_text() == "1 s"


def test_an_animated_simulation_takes_its_own_time(show):
    page = show("simulate falling-gate --until 3 --animate", "a.svg")
    assert page.locator("animate").first.get_attribute("dur") == "3.02s"
    assert page.locator("animate").count() == 151
