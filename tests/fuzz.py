"""Fuzzes one of the readers, which may raise only geomlink's own errors.

    pip install atheris
    python tests/fuzz.py READER -max_total_time=600

The readers are mechanism, machine (files of format 2, with their values changed),
expression, table, workbook, sketch, curve, edits (to a drawing that comes back), paper
(styles and sheets), and linkage2, pyslvs and pylinkage (other programs' files).
"""

import contextlib
import io
import math
import random
import re
import sys
import tempfile
import warnings
import zipfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import atheris
import openpyxl
from ezdxf.addons import r12writer

WATCHED = [
    "geomlink.files",
    "geomlink.readers",
    "geomlink.model.parameters.expressions",
]
with atheris.instrument_imports(include=WATCHED):
    import geomlink
    import geomlink.readers.dxf.model_space
    import geomlink.readers.dxf.opening
    import geomlink.readers.programs.linkage2.reading
    import geomlink.readers.programs.pylinkage.reading
    import geomlink.readers.programs.pyslvs.plain_yaml
    import geomlink.readers.programs.pyslvs.reading
    import geomlink.readers.tables.workbook
    from geomlink.document.record import read_record
    from geomlink.drawing.layout.paper import load_paper
    from geomlink.drawing.scene.style import load_style
    from geomlink.kinematics.branch import branch_of
    from geomlink.model.parameters.formulas import resolved_parameters
    from geomlink.readers.curves import read_curve
    from geomlink.readers.dxf import Dot, Stroke, read_dxf
    from geomlink.readers.points import read_points
    from geomlink.readers.sketch import stripped
    from geomlink.readers.sketch.bodies import Reading
    from geomlink.readers.sketch.editing.returning import returned
    from geomlink.readers.sketch.naming import mechanism_of
    from geomlink.readers.sketch.roles import BAR_ROLES, POINT_ROLES
    from geomlink.readers.sketch.sketch import import_sketch
    from geomlink.readers.tables import read_table

ROOT = Path(__file__).resolve().parents[1]
LAYOUTS = [
    ("bx", "by", "cx", "cy"),
    ("name", "x", "y"),
    ("x", "y"),
    ("input", "output"),
]
SHEET = "xl/worksheets/sheet1.xml"
NUMBER = re.compile(r"(?<![\w.-])-?\d+(?:\.\d+)?(?![\w.-])")
STRING = re.compile(r'"[^"\n]*"')
ODD_VALUES = ["0", "-1", "1e-9", "1e-300", "1e11", "nan", "true", "[]", "{}", '"pi"']


def mechanism(path):
    found = geomlink.load(path)
    assert geomlink.loads(geomlink.dumps(found)) == found
    branch_of(found)


def machine(path):
    """The data seeds a few changes, since most changed bytes only spoil the TOML."""
    chance = random.Random(path.read_bytes())
    text = chance.choice(MACHINES).decode()
    for _ in range(chance.randint(1, 3)):
        text = changed(text, chance)
    path.write_text(text, encoding="utf-8")
    mechanism(path)


def changed(text, chance):
    """Another number or name; or a line less, or one more from another file."""
    if chance.random() < 0.25:
        lines = text.splitlines()
        other = chance.choice(chance.choice(MACHINES).decode().splitlines())
        at = chance.randrange(len(lines))
        lines[at : at + 1] = chance.choice([[], [lines[at], other]])
        return "\n".join(lines)
    pattern = chance.choice([NUMBER, NUMBER, STRING])
    old = chance.choice(list(pattern.finditer(text)))
    new = chance.choice([ODD_VALUES, pattern.findall(text), pattern.findall(text)])
    return text[: old.start()] + chance.choice(new) + text[old.end() :]


def linkage2(path):
    program(path.rename(path.with_suffix(".linkage2")))


def pyslvs(path):
    program(path.rename(path.with_suffix(".pyslvs")))


def pylinkage(path):
    program(path.rename(path.with_suffix(".json")))


def program(path):
    """As it is, and with another value, which changed bytes seldom give."""
    with contextlib.suppress(geomlink.GeomlinkError):
        mechanism(path)
    chance = random.Random(path.read_bytes())
    text = path.read_bytes().decode("latin-1")
    if numbers := list(NUMBER.finditer(text)):
        old = chance.choice(numbers)
        new = chance.choice([*ODD_VALUES, *NUMBER.findall(text)])
        text = text[: old.start()] + new + text[old.end() :]
        path.write_bytes(text.encode("latin-1"))
        mechanism(path)


def expression(path):
    text = path.read_text(encoding="utf-8", errors="replace")
    found = resolved_parameters({"x": text, "arm": 3, "a b": -0.5})
    assert math.isfinite(found["x"])


def table(path):
    read_table(path, LAYOUTS)


def workbook(path):
    """The data is one sheet's XML, since a changed archive only fails its checksum."""
    sheet = path.read_bytes()
    book = sample_book()
    with zipfile.ZipFile(path, "w") as archive:
        for name in book.namelist():
            archive.writestr(name, sheet if name == SHEET else book.read(name))
    read_table(path, LAYOUTS)


def sketch(path):
    with contextlib.suppress(geomlink.GeomlinkError):
        import_sketch(path, units="mm")
    read_points(path, "mm", 100)


def curve(path):
    """The same data is tried in each of the formats."""
    for suffix in (".csv", ".dxf", ".svg"):
        path = path.rename(path.with_suffix(suffix))
        with contextlib.suppress(geomlink.GeomlinkError):
            read_curve(path, "mm")


def edits(path):
    """The data seeds a few edits. The result is read with and without its record."""
    chance = random.Random(path.read_bytes())
    whole = sample_drawing(chance.choice(geomlink.templates()), path)
    contents = replace(whole, strokes=list(whole.strokes), dots=list(whole.dots))
    for _ in range(chance.randint(1, 4)):
        edit(contents, chance)
    with contextlib.suppress(geomlink.GeomlinkError):
        returned(read_record(contents.record, ""), contents, None, [])
    contents.strokes = [replace(stroke, tag="") for stroke in contents.strokes]
    if stripped.has_symbols(contents):
        options = dict.fromkeys((*POINT_ROLES, *BAR_ROLES), ())
        network = stripped.network_by_symbols(contents, None, options, [])
        mechanism_of(Reading(network, "none"), "", "mm", 1)


def edit(contents, chance):
    def place():
        shift = complex(chance.gauss(0, 9), chance.gauss(0, 9))
        return chance.choice(contents.dots).at + chance.choice([0, shift])

    layers = {stroke.layer for stroke in contents.strokes}
    layer = chance.choice([*sorted(layers), "0", "JOINTS", "TRACE", "DRIVER"])
    links = [stroke for stroke in contents.strokes if stroke.layer.startswith("LINK")]
    old = chance.choice(links or contents.strokes)
    points = list(old.points)
    points[chance.randrange(len(points))] = place()
    tag = chance.choice(["", old.tag])
    if chance.random() < 0.5:
        contents.strokes.remove(old)
    if chance.random() < 0.4:
        contents.strokes.append(replace(old, points=tuple(points), tag=tag))
    if chance.random() < 0.4:
        corners = tuple(place() for _ in range(chance.randint(1, 4)))
        contents.strokes.append(Stroke(layer, corners, chance.random() < 0.3))
    if chance.random() < 0.3:
        contents.dots.append(Dot(layer, place(), chance.choice([0, 1])))
    if chance.random() < 0.2 and len(contents.dots) > 1:
        contents.dots.remove(chance.choice(contents.dots))


def paper(path):
    with contextlib.suppress(geomlink.GeomlinkError):
        load_style(path)
    load_paper(path)


@cache
def sample_drawing(name, path):
    geomlink.draw(geomlink.load(name), show=[]).save(path)
    return read_dxf(path)


@cache
def sample_book():
    book = openpyxl.Workbook()
    for row in (["input", "output"], [1, 2.5], ["=A2+1", "=-SIN(B2)^2"]):
        book.active.append(row)
    book.active.row_dimensions[2].hidden = True
    stream = io.BytesIO()
    book.save(stream)
    return zipfile.ZipFile(stream)


def sample_sketches():
    """Small files of entities alone, so that most changes land on what is read."""
    for layer in ("0", "SLIDE"):
        stream = io.StringIO()
        with r12writer(stream) as writer:
            writer.add_line((0, 0), (10, 25), layer="DRIVER")
            writer.add_polyline_2d([(10, 25), (80, 70), (30, 80)], closed=True)
            writer.add_line((80, 70), (90, 0), layer=layer)
            writer.add_circle((0, 0), 2, layer="GROUND")
            writer.add_point((90, 0), layer="GROUND")
            writer.add_point((30, 80), layer="TRACE")
            writer.add_arc((0, 0), 9, 0, 90)
            writer.add_text("P", (31, 81))
        yield stream.getvalue().encode()
    yield from files("tests/data/saved/format-1.dxf")


def sample_tables():
    yield from files("tests/data/targets/*")
    yield b"Name;X (mm);Y\nA;1,5;2\n"
    yield b'# In radians\n"Input\nangle",Output\nrad,rad\n1,2 # last\n'
    yield b"% y(cm) u(mm)\n1 2\n"
    yield "x\ty\n1\t−2°".encode("utf-16")


def files(*patterns):
    return [path.read_bytes() for pattern in patterns for path in ROOT.glob(pattern)]


MACHINES = files("tests/data/machines-2/*.toml", "tests/data/saved/format-2*.toml")
SEEDS = {
    mechanism: files("templates/mechanisms/*", "tests/data/saved/*.toml"),
    machine: [b"seed"],
    expression: [
        b"-arm^2 + 1.5e3 / (`a b` - pi)",
        b"max(sin(30), cos(arm), tan(1)) * atan2(asin(.5), acos(0))",
        "sqrt(hypot(3, 4)) × abs(min(1, 2)) ** −2".encode(),
    ],
    table: sample_tables(),
    workbook: [sample_book().read(SHEET)],
    sketch: sample_sketches(),
    curve: [
        b'<svg viewBox="0 0 9 9"><path d="M0 0h5a2 2 0 0 1 0 4Q0 5 0 0"/></svg>',
        b"x,y\n" + b"".join(b"%d,%d\n" % (x, abs(x) * x) for x in range(-15, 15)),
        *sample_sketches(),
    ],
    edits: [b"seed"],
    paper: files("templates/styles/*", "templates/sheets/*"),
    linkage2: files("tests/data/**/*.linkage2"),
    pyslvs: files("tests/data/programs/*.pyslvs", "tests/data/programs/*.txt"),
    pylinkage: files("tests/data/programs/*.json"),
}


def fuzz(reader, folder):
    corpus = folder / "corpus"
    corpus.mkdir()
    for number, seed in enumerate(SEEDS[reader]):
        (corpus / str(number)).write_bytes(seed)
    file = folder / ("a.dxf" if reader in (sketch, edits) else "a.txt")

    def once(data):
        file.write_bytes(data)
        with contextlib.suppress(geomlink.GeomlinkError):
            reader(file)

    atheris.Setup([sys.argv[0], str(corpus), "-timeout=20", *sys.argv[2:]], once)
    atheris.Fuzz()


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    readers = {reader.__name__: reader for reader in SEEDS}
    with tempfile.TemporaryDirectory() as folder:
        fuzz(readers[sys.argv[1]], Path(folder))
