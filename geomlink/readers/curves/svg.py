"""The paths and shapes of an SVG, the way up that it shows.

y runs down in SVG, so (x, y) there is (x, −y) in the sketch. The origin is that of the
file's own coordinates, wherever its page begins.
"""

import io
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import svgelements

from geomlink import limits
from geomlink.errors import InputError, note
from geomlink.files.text import read_text
from geomlink.geometry.vectors import Complexes, Floats
from geomlink.model.units import METRES
from geomlink.readers.curves.strands import Strand, check_count, gathered, traced

_METRES = {**METRES, "pt": METRES["in"] / 72, "pc": METRES["in"] / 6}
_PIXEL = METRES["in"] / 96
_LENGTH = re.compile(rf"\s*(\S+?)\s*({'|'.join(_METRES)})\s*", re.IGNORECASE)
_NUMBER = re.compile(r"\d+\.?\d*|\.\d+")
_TEMPLATES = ("marker", "mask", "symbol")
"""They show only where they are used, but svgelements would draw them."""


def strands_in_svg(path: Path, units: str) -> list[Strand]:
    text = read_text(path)
    try:
        root = ElementTree.fromstring(text.strip())
        if _name(root) != "svg":
            raise InputError("this is not an SVG file")
        box = [
            float(each) for each in root.get("viewBox", "").replace(",", " ").split()
        ]
        metres = _user_unit(root, box)
        scale = metres / METRES[units] if metres else 1.0
        strands = gathered(_strands(_parsed(root, box), scale))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except Exception as error:
        # A damaged file can fail anywhere in svgelements, with any exception.
        cause = str(error)[:120] or "a path or a number is malformed"
        raise InputError(f"{path}: this is not a readable SVG file ({cause})") from None
    if not metres:
        note(f"{path}: it has no true size, so its numbers were taken as {units}.")
    return strands


def _name(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _user_unit(root: ElementTree.Element, box: list[float]) -> float | None:
    """In metres, if the page has a true size. Programs disagree on that of a pixel."""
    found = []
    for key, place in (("width", 2), ("height", 3)):
        length = _LENGTH.fullmatch(root.get(key, ""))
        if length:
            metres = float(length[1]) * _METRES[length[2].lower()]
            found.append(metres / box[place] if box else _PIXEL)
    # A view box is fitted into the page, and keeps its proportions.
    return min(found, default=None)


def _parsed(root: ElementTree.Element, box: list[float]) -> svgelements.SVG:
    """In the file's own units: without the page, whose scale is applied apart."""
    named = {each.get("id"): each for each in root.iter() if each.get("id")}
    _count(root, named, 0, {})
    for key in ("x", "y", "width", "height", "viewBox"):
        root.attrib.pop(key, None)
    for parent in list(root.iter()):
        for place, child in enumerate(parent):
            if _name(child) in _TEMPLATES:
                parent[place] = ElementTree.Element("defs")
                parent[place].append(child)
    width, height = box[2:] or (None, None)
    source = io.BytesIO(ElementTree.tostring(root))
    return svgelements.SVG.parse(
        source, reify=False, width=width, height=height, on_error="raise"
    )


def _count(
    element: ElementTree.Element,
    named: dict[str | None, ElementTree.Element],
    depth: int,
    counts: dict[ElementTree.Element, int],
) -> int:
    """The elements and segments that it expands to. A few nested uses make billions."""
    limits.within(depth, 2 * limits.NESTING, "the nesting of groups and uses")
    if element not in counts:
        inner = list(element)
        links = [to[1:] for key, to in element.attrib.items() if key.endswith("href")]
        inner += [named[link] for link in links if link in named]
        numbers = _NUMBER.findall(element.get("d") or element.get("points", ""))
        # A cubic segment takes six numbers.
        own = 1 + len(numbers) // 6
        counts[element] = own + sum(_count(e, named, depth + 1, counts) for e in inner)
        limits.within(
            counts[element],
            limits.CURVE_POINTS,
            "elements and segments, with uses expanded",
        )
    return counts[element]


def _strands(drawing: svgelements.SVG, scale: float) -> Iterator[Strand]:
    for shape in drawing.elements():
        if not isinstance(shape, svgelements.Shape):
            continue
        if _is_unseen(shape):
            continue
        where = f"in '{shape.id}'" if shape.id else f"in a {shape.values['tag']}"
        # Points are transformed, and not segments: an arc would not survive a skew.
        place = partial(_placed, shape.transform, scale)
        runs: list[Complexes] = []
        count = 0
        for segment in shape.segments(transformed=False):
            if isinstance(segment, svgelements.Move):
                yield Strand(runs, where)
                runs = []
            elif isinstance(segment, svgelements.Linear):
                runs.append(place(segment, np.array([0.0, 1.0])))
            else:
                runs.append(traced(partial(place, segment)))
                # Tracing is slow, so a long path is refused before its end.
                count += len(runs[-1]) - 1
                check_count(count)
        yield Strand(runs, where)


def _is_unseen(shape: svgelements.Shape) -> bool:
    is_clear = re.fullmatch(r"0*\.?0+%?", str(shape.values.get("opacity")).strip())
    return bool(is_clear) or shape.values.get("visibility") in ("hidden", "collapse")


def _placed(
    matrix: svgelements.Matrix,
    scale: float,
    segment: svgelements.PathSegment,
    shares: Floats,
) -> Complexes:
    x, y = np.asarray(segment.npoint(shares), float).T
    across = matrix.a * x + matrix.c * y + matrix.e
    down = matrix.b * x + matrix.d * y + matrix.f
    return np.asarray(scale * (across - 1j * down))
