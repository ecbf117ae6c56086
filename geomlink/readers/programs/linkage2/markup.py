"""Linkage's XML, which the program writes by hand and does not escape."""

import math
import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from geomlink import limits
from geomlink.errors import InputError
from geomlink.files.text import PathLike, decode, read_bytes
from geomlink.model.values import quoted

# A name may hold quotes. It ends at the one before another attribute or the tag's end.
_NAME = re.compile(r'\bname="((?:[^"]*+"){0,8}?[^"]*+)"(?=\s*+(?:\w++\s*+=\s*+"|/?>))')
_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d{1,7}|#x\w{1,6});)")
_NO_SPACE_AFTER = re.compile(r'(="[^"]*+")(?=\w)')


def root_of(path: PathLike) -> Element:
    data = _without_picture(read_bytes(path, limits.UNPACKED_BYTES))
    limits.within(len(data), limits.TEXT_BYTES, "bytes, without the background picture")
    text = decode(data, str(path)).strip()
    if not text:
        raise InputError("the file is empty")
    try:
        root: Element = fromstring(_mended(text), forbid_dtd=True)
    except DefusedXmlException:
        raise InputError(
            "it has a DOCTYPE, which Linkage never writes; XML entities are not read"
        ) from None
    except ParseError as error:
        if "<linkage2" in text and "</linkage2>" not in text:
            raise InputError("the file is cut short: </linkage2> is missing") from None
        cause = str(error).partition(":")[0]
        raise InputError(f"line {error.position[0]}: not XML: {cause}") from None
    if root.tag != "linkage2":
        raise InputError(f"expected <linkage2>, not <{root.tag[:40]}>")
    return root


def _without_picture(data: bytes) -> bytes:
    start = data.find(b"<background>")
    end = data.find(b"</background>", start)
    return data[:start] + b"<background>" + data[end:] if 0 <= start < end else data


def _mended(text: str) -> str:
    def escaped(found: re.Match[str]) -> str:
        name = _BARE_AMPERSAND.sub("&amp;", found[1])
        name = name.replace("<", "&lt;").replace('"', "&quot;")
        return f'name="{name}"'

    return _NO_SPACE_AFTER.sub(r"\1 ", _NAME.sub(escaped, text))


def flag(element: Element, key: str) -> bool:
    return element.get(key) == "true"


def number(element: Element, key: str, default: float = 0.0) -> float:
    text = element.get(key, "").strip()
    try:
        value = float(text or default)
    except ValueError:
        value = math.nan
    if not abs(value) <= limits.COORDINATE:
        owner = f"{element.tag} {element.get('id', '')[:12]}".strip()
        raise InputError(
            f"{owner}: {key} must be a number of at most {limits.COORDINATE:g}, "
            f"as in 12.5, not {quoted(text)}"
        )
    return value


def reference(element: Element, *keys: str) -> int | None:
    """The id in the first of these attributes that is given."""
    given = [key for key in keys if element.get(key)]
    return int(number(element, given[0])) if given else None


def children(element: Element, tag: str) -> list[int]:
    """Their ids."""
    return [int(number(child, "id")) for child in element.findall(tag)]
