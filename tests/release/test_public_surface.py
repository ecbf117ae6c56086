"""The public surface of the release may grow, but not shrink or change."""

import json
from pathlib import Path

import command_surface
import pytest
import python_surface

import geomlink

FOLDER = Path(__file__).parent.parent / "data/release"
pytestmark = pytest.mark.filterwarnings("ignore::geomlink.GeomlinkWarning")

# Lists under these keys may gain members anywhere. All other lists must stay as they
# are, but for those below.
SETS = {
    "attributes",
    "bases",
    "choices",
    "commands",
    "formats",
    "json",
    "keyword",
    "layers",
    "protocols",
}
# These are read by position, so they may grow only at the end.
SEQUENCES = {"columns", "positional"}


def released(name):
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


def breaks(old, new, path=()):
    """Each way in which `new` fails a program that was written against `old`."""
    where, key = " > ".join(path), path[-1] if path else ""
    if isinstance(old, dict):
        for name, value in old.items():
            if name in new:
                yield from breaks(value, new[name], (*path, name))
            else:
                yield f"{where}: {name} is gone"
    elif key in SETS:
        # What a construction borrowed is still listed, but it may now borrow nothing.
        old = [name for name in old if "from_kernel[]" not in name]
        # An argument may gain a default.
        kept = {*new, *(name.partition("=")[0] for name in new)}
        yield from (f"{where}: {name} is gone" for name in old if name not in kept)
    elif key == "fields":
        if [name for name in new if name in old] != old:
            yield f"{where}: {old} became {new}"
    elif old != (new[: len(old)] if key in SEQUENCES else new):
        yield f"{where}: {old} became {new}"

    if key in ("positional", "keyword"):
        required = [
            name
            for name in new
            if name not in old and "=" not in name and "*" not in name
        ]
        yield from (f"{where}: {name} is new, and has no default" for name in required)


def assert_kept(old, new):
    found = list(breaks(old, new))
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("old", "new", "kept"),
    [
        ({"f": {}}, {"f": {}, "g": {}}, True),
        ({"f": {}}, {"g": {}}, False),
        ({"positional": ["a", "b=1"]}, {"positional": ["a", "b=1", "c=2"]}, True),
        ({"positional": ["a", "b=1"]}, {"positional": ["a", "c=2", "b=1"]}, False),
        ({"positional": ["a"]}, {"positional": ["a", "b"]}, False),
        ({"keyword": ["b=1"]}, {"keyword": ["a=0", "b=1"]}, True),
        ({"keyword": ["b=1"]}, {"keyword": ["b=2"]}, False),
        ({"keyword": []}, {"keyword": ["b"]}, False),
        ({"fields": ["a", "b"]}, {"fields": ["b", "a"]}, False),
        ({"columns": ["x", "y"]}, {"columns": ["y", "x"]}, False),
        ({"A": [0, 1]}, {"A": [0, 1.5]}, False),
    ],
)
def test_only_additions_pass(old, new, kept):
    assert (not list(breaks(old, new))) == kept


def test_names_arguments_and_members():
    named = python_surface.named_values()
    old = released("names")
    assert_kept(
        old,
        {name: python_surface.describe(named[name]) for name in old if name in named},
    )


@pytest.mark.parametrize(
    ("label", "old"), released("results").items(), ids=list(released("results"))
)
def test_members_of_returned_objects(label, old):
    """Their classes have no public name, so any object in the same place will do."""
    route = label.split()[0]
    by_class = {type(value): value for value in python_surface.reached_by(route)}
    assert by_class, f"{route} holds nothing"
    faults = [
        list(breaks(old, python_surface.members(kind, value)))
        for kind, value in by_class.items()
    ]
    assert not min(faults, key=len)


def test_templates():
    old = released("templates")
    assert_kept(
        old,
        {
            name: python_surface.template(name)
            for name in geomlink.templates()
            if name in old
        },
    )


def test_formats_sheets_and_styles():
    old = released("pages")
    sheets = {name: python_surface.sheet(name) for name in old["sheets"]}
    styles = {name: python_surface.style(name) for name in old["styles"]}
    assert_kept(
        old, {"formats": geomlink.formats(), "sheets": sheets, "styles": styles}
    )


@pytest.mark.parametrize("words", released("commands"))
def test_commands_and_flags(run, words):
    old, new = released("commands")[words], command_surface.flags(run, words)
    # A script gives an argument by its place. Its name is only a word in the help.
    old, new = (
        each | {"positional": ["=None" in name for name in each["positional"]]}
        for each in (old, new)
    )
    assert_kept(old, new)
    added = new["flags"].keys() - old["flags"].keys()
    assert not [flag for flag in added if new["flags"][flag].endswith("required")]


@pytest.mark.parametrize("line", released("outputs"))
def test_json_keys_columns_and_layers(run, line):
    assert_kept(released("outputs")[line], command_surface.outputs(run, line))
