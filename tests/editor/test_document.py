"""The file is the document: its layout is kept, and nothing is overwritten."""

import pytest
from desk import Desk

import geomlink

TEXT = """\
# Größe 3
Units = "MM"
links = { Ground = ["O", "Q"], crank = ["O", "A"], rod = ["A", "B"], arm = ["Q", "B"] }

[Driver]
RPM = 1_0  # slow
link = 'crank'

[POINTS]
O = [0, 0]
Q = [ 100.0, 0 ]  # für später
# The pins
A = [0, 30]
B = [100, 70]
"""
CAM = """\
points = { O = [0, 0], G = [0, 90], M = [10, 0], R = [0, 30] }
links = { ground = ["O", "G"], cam = ["O", "M"], rod = ["R"] }
sliders = [{ point = "R", on = "ground", along = ["O", "G"], link = "rod" }]
curves.lobe = { link = "cam", file = "lobe.csv" }
followers = [{ curve = "lobe", point = "R" }]
driver.link = "cam"
"""


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_bytes(TEXT.encode())
    return path


def watch(desk):
    """A change is taken in once it has been seen twice."""
    desk.session.watch()
    desk.session.watch()


@pytest.mark.parametrize(
    ("mark", "end", "encoding"),
    [
        ("", "\n", "utf-8"),
        ("\ufeff", "\r\n", "utf-8"),
        ("\ufeff", "\r\n", "utf-16-le"),
        ("\ufeff", "\n", "utf-16-be"),
        ("", "\r\n", "cp1252"),
    ],
)
def test_only_the_edited_values_change(path, mark, end, encoding):
    def as_typed(text):
        return (mark + text.replace("\n", end)).encode(encoding)

    path.write_bytes(as_typed(TEXT))
    desk = Desk(path)
    desk.move("Q", 100 + 5j)
    desk.edit("value", place=["driver", "rpm"], value="12")
    desk.edit("joint", 5 + 6j)
    desk.send("save")
    text = TEXT.replace("100.0, 0 ", "100.0, 5 ").replace("1_0", "12")
    assert path.read_bytes() == as_typed(text + "C = [5, 6]\n")

    desk.edit("link", "B", "C")
    desk.edit("motor", "C")
    desk.edit("rename", place=["points", "Q"], value="Ω")
    assert desk.saved().links["ground"][1] == "Ω"
    assert "# für später" in desk.document.text
    while desk.document.can_go(-1):
        desk.send("undo")
    desk.send("save")
    assert path.read_bytes() == as_typed(TEXT)


@pytest.mark.parametrize("text", ["", "# Mine", "# Mine\r\n"])
def test_a_file_without_keys_can_be_drawn_in(path, text):
    path.write_bytes(text.encode())
    desk = Desk(path)
    desk.edit("pivot", 3 + 4j)
    desk.send("save")
    assert path.read_bytes().startswith(text.encode())
    assert Desk(path).draft.sketch == {"O": 3 + 4j}


def test_an_outside_edit_appears_and_a_broken_one_can_be_undone(path):
    desk = Desk(path)
    path.write_bytes(TEXT.replace("[0, 30]", "[0, 25]").encode())
    watch(desk)
    assert desk.shown["A"] == pytest.approx(25j)
    path.write_text("[points")
    watch(desk)
    assert "mend the file first" in desk.refusal("joint", 0j)
    desk.send("undo")
    assert desk.shown["A"] == pytest.approx(25j)


@pytest.mark.parametrize("is_mine", [True, False])
def test_a_clash_is_never_overwritten(path, is_mine):
    desk = Desk(path)
    desk.move("A", 20j)
    theirs = TEXT.replace("[0, 30]", "[0, 25]").encode()
    path.write_bytes(theirs)
    assert "another program" in desk.ask("save")
    assert path.read_bytes() == theirs
    desk.send("settle", mine=is_mine)
    desk.send("save")
    assert geomlink.load(path).points["A"][1] == (20 if is_mine else 25)
    desk.send("undo")
    assert desk.shown["A"] == pytest.approx(25j if is_mine else 20j)


def write_lobe(path, radius):
    corners = [radius * 1j ** (n / 3) for n in range(12)]
    path.write_text("".join(f"{at.real:.6f},{at.imag:.6f}\n" for at in corners))


def test_a_curve_file_is_read_again_and_no_other_can_be_named(path):
    path.write_text(CAM)
    write_lobe(path.with_name("lobe.csv"), 30)
    write_lobe(path.with_name("other.csv"), 20)
    desk = Desk(path)
    write_lobe(path.with_name("lobe.csv"), 32)
    watch(desk)
    assert desk.shown["R"] == pytest.approx(32j, abs=1e-3)
    place = ["curves", "lobe", "file"]
    assert "cannot be set" in desk.refusal("value", place=place, value="other.csv")
    assert desk.ask("start", template=str(path))
    assert desk.ask("start", template="../mechanisms/four-bar")
    desk.move("G", 95j)
    desk.send("save")
    assert path.read_text() == CAM.replace("90", "95")
    assert len(list(path.parent.iterdir())) == 3
