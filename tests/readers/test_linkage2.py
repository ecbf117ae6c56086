"""Files of David Rector's Linkage, against closed forms."""

import cmath
import math
import warnings
from pathlib import Path

import numpy as np
import pytest

import geomlink
from geomlink import InputError, limits

DATA = Path(__file__).parents[1] / "data" / "programs"
SAMPLES = sorted(path.stem for path in DATA.glob("*.linkage2"))
MM = 96 / 25.4


def opened(path):
    """The mechanism as it comes back from its own file, and the notes."""
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        mechanism = geomlink.load(path)
    again = geomlink.loads(geomlink.dumps(mechanism))
    return again, " ".join(str(each.message) for each in notes)


def sample(name):
    return opened(DATA / f"{name}.linkage2")


def tag(kind, inside="", **keys):
    shown = {key: "true" if value is True else value for key, value in keys.items()}
    attributes = "".join(f' {key}="{value}"' for key, value in shown.items())
    return f"<{kind}{attributes}>{inside}</{kind}>\n"


def index(letter):
    return ord(letter) - ord("A")


def point(letter, at, slot="", **keys):
    """A connector, in millimetres, rounded as Linkage rounds it."""
    ends = "".join(tag("slidelimit", id=index(end)) for end in slot)
    x, y = (f"{each * MM:.6f}" for each in (at.real, at.imag))
    keys |= {"slider": True} if slot else {}
    return tag("connector", ends, id=index(letter), x=x, y=y, **keys)


def anchor(letter, at, **keys):
    return point(letter, at, anchor=True, **keys)


def motor(letter, at, rpm=-10, **keys):
    """By default it turns 60° a second anticlockwise."""
    return anchor(letter, at, input=True, rpm=rpm, **keys)


def link(letters, id=0, **keys):
    inside = "".join(tag("connector", id=index(letter)) for letter in letters)
    return tag("Link", inside, id=id, **keys)


def bars(*links):
    return "".join(link(letters, id) for id, letters in enumerate(links))


def actuator(letters, throw, id=20, offset=0, **keys):
    return link(
        letters, id, actuator=True, throw=throw * MM, startoffset=offset * MM, **keys
    )


def ratio(first, second, sizes):
    pair = tag("link", id=first, size=sizes[0]) + tag("link", id=second, size=sizes[1])
    return tag("ratios", tag("ratio", pair, type="gears"))


@pytest.fixture
def drawn(tmp_path):
    def read(*parts):
        path = tmp_path / "drawn.linkage2"
        path.write_text(tag("linkage2", "".join(parts)), encoding="cp1252")
        return opened(path)

    return read


def path_of(mechanism, name, seconds):
    inputs = mechanism.sketch_input + mechanism.driver.rate * np.array(seconds, float)
    return geomlink.solve(mechanism, inputs).position(name) @ [1, 1j]


def near(expected):
    return pytest.approx(expected, abs=1e-4)


def turned(seconds):
    return np.exp(1j * np.radians(60) * np.array(seconds))


CRANK = motor("A", 0) + point("B", 20)
FOUR_BAR = CRANK + point("C", 70 + 50j) + anchor("D", 80) + bars("AB", "BC", "CD")


# The samples


def test_four_bar_keeps_size_sense_and_trace():
    mechanism, notes = sample("four-bar")
    assert (mechanism.units, mechanism.driver.rpm) == ("mm", -15)
    assert path_of(mechanism, "B", [0, 1]) == near([15 + 20j, 20 - 15j])
    assert mechanism.length("A", "D") == near(90)
    assert list(mechanism.trace) == ["Pen_tip"]
    assert "drawing layer is left out, with 3" in notes


def test_inches():
    mechanism, _ = sample("slider-crank")
    assert (mechanism.units, mechanism.driver.rpm) == ("in", 30)
    assert mechanism.length("A", "B") == near(1)


def test_one_actuator_runs_between_its_stops():
    mechanism, _ = sample("actuator")
    assert mechanism.sketch_input == near(80)
    assert mechanism.driver.range == near((50, 90))
    assert mechanism.driver.rate == near(-40 / 3)


def test_one_rocking_input_runs_between_its_stops():
    mechanism, _ = sample("oscillating-input")
    assert np.degrees(mechanism.driver.range) == near([60, 110])
    assert mechanism.driver.rpm == -10


@pytest.mark.parametrize(
    ("name", "rpms"),
    [
        ("gear-pair", {"link1": -30, "link2": 15}),
        ("chain", {"link1": 10, "link2": -20}),
    ],
)
def test_gears_and_chains(name, rpms):
    motion = geomlink.solve(sample(name)[0], [0.3])
    found = {link: motion.angular_velocity(link)[0] * 30 / math.pi for link in rpms}
    assert found == near(rpms)


def test_two_inputs():
    drivers = sample("two-inputs")[0].drivers
    assert [each.rpm for each in drivers.values()] == [-20, 10]


def test_arc_slider():
    mechanism, notes = sample("arc-slider")
    path = path_of(mechanism, "C", np.linspace(0, 4, 9))
    assert abs(path - (90 - 60j)) == near(np.full(9, 100))
    assert "became C_arc, a bar" in notes


@pytest.mark.parametrize("name", SAMPLES)
def test_constructions_agree_with_each_sample(name):
    mechanism, _ = sample(name)
    assert geomlink.check(mechanism, inputs=[mechanism.sketch_input + 0.1]).passed


# Inputs


@pytest.mark.parametrize(
    ("offset", "cpm", "lengths"),
    [
        (0, 30, [50, 60, 70, 60, 50, 60]),
        (5, -30, [50, 40, 40, 50, 50, 40]),
        (20, 30, [50, 40, 30, 40, 50, 40]),
        (30, 30, [50, 40, 50, 60, 50, 40]),
    ],
)
def test_an_actuator_among_others_goes_to_and_fro(drawn, offset, cpm, lengths):
    ram = anchor("E", 100j) + point("F", 50 + 100j) + anchor("G", 50 + 160j)
    mechanism, _ = drawn(
        FOUR_BAR, ram, link("FG"), actuator("EF", 20, 9, offset, cpm=cpm)
    )
    times = np.arange(6) / 2
    assert abs(path_of(mechanism, "F", times) - 100j) == near(lengths)
    assert path_of(mechanism, "B", times) == near(20 * turned(times))


def test_an_actuator_on_its_return_stroke(drawn):
    lever = anchor("A", 0) + point("B", 50) + anchor("C", 50 + 60j) + link("BC")
    mechanism, _ = drawn(lever, actuator("AB", 20, offset=25))
    assert mechanism.driver.range == near((35, 55))
    assert mechanism.driver.rate == near(-10)


def test_a_rocking_input_among_others(drawn):
    rocker = motor("E", 100j, 10, limitangle=90, startoffset=30) + point("F", 10 + 100j)
    mechanism, _ = drawn(FOUR_BAR, rocker, link("EF"))
    angles = np.angle(path_of(mechanism, "F", [0, 1, 2, 2.5, 3, 4]) - 100j, deg=True)
    assert angles == near([0, -60, 0, 30, 0, -60])


def test_moves_end_where_the_links_stick(drawn):
    ram = anchor("E", 100j) + point("F", 30 + 100j) + anchor("G", 30 + 140j)
    mechanism, notes = drawn(FOUR_BAR, ram, link("FG"), actuator("EF", 80, cpm=15))
    # It extends by 40 a second, from 30 to the 50 + 40 that the lever allows.
    assert "stick at 1.5 s" in notes
    assert abs(path_of(mechanism, "F", [1, 1.49]) - 100j) == near([70, 89.6])


def test_a_manual_input_stands_still(drawn):
    lever = motor("E", 100j, alwaysmanual=True) + point("F", 10 + 100j) + link("EF")
    mechanism, notes = drawn(FOUR_BAR, lever)
    assert path_of(mechanism, "F", [1]) == near([10 + 100j])
    assert "only by hand has the speed 0: E" in notes


def test_a_motor_turns_all_its_links_but_the_frame(drawn):
    others = point("C", 30j) + anchor("D", 50) + point("E", 9 - 9j)
    mechanism, _ = drawn(CRANK, others, bars("BA", "AC", "ADE"))
    assert path_of(mechanism, "C", [1]) == near(30j * turned([1]))
    assert path_of(mechanism, "E", [1]) == near([9 - 9j])


def test_a_motor_turns_an_actuator(drawn):
    mechanism, _ = drawn(CRANK, actuator("BA", 10, cpm=15))
    times = [1, 2, 3]
    assert path_of(mechanism, "B", times) == near([25, 30, 25] * turned(times))


def test_two_actuators_meet(drawn):
    ends = anchor("A", 0) + anchor("B", 60) + point("C", 30 + 40j)
    mechanism, _ = drawn(ends, actuator("CA", 10, 0), actuator("BC", 20, 1))
    (tip,) = path_of(mechanism, "C", [1])
    assert [abs(tip), abs(tip - 60)] == near([55, 60])


# Joints


def test_two_fixed_pins_in_a_yoke(drawn):
    mechanism, _ = drawn(
        motor("A", 0)
        + point("B", 20, "CD")
        + point("C", 20 - 30j)
        + point("D", 20 + 30j),
        point("E", 40) + point("F", 140),
        anchor("G", 80, slot="EF") + anchor("H", 90, slot="FE"),
        bars("AB", "CDEF", "G", "H"),
    )
    assert path_of(mechanism, "E", [1, 2, 5]) == near([30, 10, 30])
    assert len(mechanism.sliders) == 2


def test_a_pin_off_its_slot_and_past_its_end_is_noted(drawn):
    slot = anchor("D", 50) + anchor("E", 90) + point("C", 80 + 1j, "DE")
    mechanism, notes = drawn(CRANK, slot, bars("AB", "BC"))
    assert path_of(mechanism, "C", [3]) == near([abs(60 + 1j) - 20])
    assert "drawn off its slot, so C" in notes
    assert "where a pin passes one: C" in notes


def test_what_is_fastened_moves_with_its_link(drawn):
    mechanism, _ = drawn(FOUR_BAR, point("E", 5j, fasten=0), link("E", 7))
    assert path_of(mechanism, "E", [1]) == near(5j * turned([1]))


def test_a_repeated_link_id_means_the_first(drawn):
    mechanism, _ = drawn(
        motor("A", 0) + anchor("B", 30) + point("C", 40),
        link("A", 1, gear=True) + link("BC", 2) + link("AB", 2),
        link("B", 3, gear=True, fastenlink=2) + ratio(1, 3, (1, 2.5)),
    )
    assert path_of(mechanism, "C", [1]) == near(30 + 10 * turned([-0.4]))


@pytest.mark.parametrize("slant", [0.3, 0.7, 1.1, 1.9, 2.3])
@pytest.mark.parametrize("third_crank", [False, True])
def test_a_rounded_parallelogram_stays_one(drawn, slant, third_crank):
    frame, crank = cmath.rect(70, slant), cmath.rect(20, slant + 1)
    # Off the origin, each corner rounds differently.
    base = math.pi + 1j * math.e
    parts = [motor("A", base), point("B", base + crank)]
    parts += [point("C", base + crank + frame), anchor("D", base + frame)]
    links = bars("AB", "BC", "CD")
    if third_crank:
        parts += [point("E", base + crank + frame / 3), anchor("F", base + frame / 3)]
        links = bars("AB", "BCE", "CD", "EF")
    mechanism, _ = drawn(*parts, links)
    times = np.linspace(0, 12, 25)
    assert path_of(mechanism, "C", times) == near(base + frame + crank * turned(times))


@pytest.mark.parametrize("slant", [0.3, 0.7, 1.1])
def test_a_rounded_isosceles_slider_crank_passes_its_pivot(drawn, slant):
    way = cmath.rect(1, slant)
    mechanism, notes = drawn(
        motor("A", 0) + point("B", 20 * way * turned(0.5)),
        point("C", 20 * math.sqrt(3) * way, "DE"),
        anchor("D", -50 * way) + anchor("E", 61 * way) + bars("AB", "BC"),
    )
    times = np.arange(0.2, 6)
    assert path_of(mechanism, "C", times) == near(40 * way * turned(times + 0.5).real)
    assert "to give back a change point" in notes


def test_a_drawing_at_a_change_point_is_noted(drawn):
    flat = point("C", 90) + anchor("D", 70)
    mechanism, notes = drawn(CRANK, flat, bars("AB", "BC", "CD"))
    assert path_of(mechanism, "C", [1]) == near(70 + 20 * turned([1]))
    assert "drawn at a change point" in notes


def test_loose_parts_are_named_and_the_rest_runs(drawn):
    mechanism, notes = drawn(
        FOUR_BAR,
        point("E", 99j) + link("CE", 10, name="tail"),
        point("F", 9j) + point("G", 19j) + actuator("FG", 5, name="spare"),
        point("H", -9j) + link("H", 11) + motor("I", -19j),
        link("D", 12, gear=True, name="idler"),
    )
    assert list(mechanism.links) == ["ground", "link1", "link2", "link3"]
    assert "neither driven nor held: tail, idler, spare and H" in notes
    assert "the input I turns nothing" in notes


def test_a_block_that_is_free_to_slide_is_loose(drawn):
    block = point("E", 30, "AD") + point("F", 40, "AD") + link("EF", 9, name="block")
    mechanism, notes = drawn(FOUR_BAR, block)
    assert not mechanism.sliders
    assert "neither driven nor held: block." in notes


# The text


def test_names_as_people_type_them(drawn):
    mechanism, _ = drawn(
        motor("A", 0, name=" ") + point("B", 20, name='3" <Stößel> & co'),
        point("C", 9j, name="A") + point("D", -9j, name="A"),
        link("ABCD", name="Ground").replace('" name', '"name'),
        tag("selected", tag("connector", id=-2013261708)),
    )
    assert list(mechanism.points) == ["A_3", "B3_Stößel_co", "A", "A_2"]
    assert list(mechanism.links) == ["ground", "Ground_2"]


def test_a_picture_does_not_count_toward_the_size(drawn):
    mechanism, _ = drawn(FOUR_BAR, tag("background", "A" * limits.TEXT_BYTES))
    assert mechanism.length("A", "B") == near(20)


BOMB = '<!DOCTYPE a [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><linkage2>&b;</linkage2>'
REFUSED = {
    "is empty": "",
    "cut short": tag("linkage2", FOUR_BAR)[:300],
    "DOCTYPE": BOMB,
    "over the limit": tag("linkage2", " " * limits.TEXT_BYTES),
    "expected <linkage2>": "<svg/>",
    "line 2: not XML": "<linkage2>\n<a></linkage2>",
}
NO_MECHANISM = {
    "x must be a number": FOUR_BAR.replace('x="0.000000"', 'x="0,5"'),
    "rpm must be a number": FOUR_BAR.replace('rpm="-10"', 'rpm="nan"'),
    "nothing drives it": FOUR_BAR.replace('input="true"', ""),
    "drive nothing": motor("A", 0),
    "needs the connector with id 25": FOUR_BAR + link("AZ"),
    "not on one link": FOUR_BAR + point("E", 9, "AC"),
    "locked": FOUR_BAR + anchor("E", 99j) + link("CE", 9),
}
REFUSED |= {cause: tag("linkage2", text) for cause, text in NO_MECHANISM.items()}


@pytest.mark.filterwarnings("ignore::geomlink.GeomlinkWarning")
@pytest.mark.parametrize("cause", REFUSED)
def test_refusals(tmp_path, cause):
    path = tmp_path / "bad.linkage2"
    path.write_text(REFUSED[cause])
    with pytest.raises(InputError, match=rf"bad\.linkage2: .*({cause})"):
        geomlink.load(path)
