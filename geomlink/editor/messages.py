"""What the page sends: JSON objects, whose values are checked as they are taken."""

from collections.abc import Mapping

from geomlink.errors import GeomlinkError, InputError
from geomlink.model import values

Json = dict[str, object]
"""What the page is sent."""

Place = tuple[str | int, ...]
"""The keys that lead to something in the file, as in ``("sliders", 0)``."""

_LONGEST_TEXT = 2_000
_MOST_ENTRIES = 5_000


class Message:
    def __init__(self, given: object) -> None:
        if not isinstance(given, Mapping):
            raise InputError(f"expected a JSON object, not {values.quoted(given)}")
        self._given: Mapping[str, object] = given

    def __contains__(self, key: str) -> bool:
        return self._given.get(key) is not None

    def raw(self, key: str) -> object:
        return self._given.get(key)

    def flag(self, key: str) -> bool:
        return self._given.get(key) is True

    def text(self, key: str) -> str:
        """Empty if there is none."""
        return _text(self._given[key], key) if key in self else ""

    def number(self, key: str) -> float:
        return values.number(self._given.get(key), key)

    def point(self, key: str) -> complex:
        return complex(*values.pair(self._given.get(key), key))

    def part(self, key: str) -> "Message":
        return Message(self._given.get(key))

    def parts(self, key: str) -> list["Message"]:
        return [Message(each) for each in self._list(key)]

    def texts(self, key: str) -> list[str]:
        return [_text(each, key) for each in self._list(key)]

    def rows(self, key: str, width: int) -> list[list[float]]:
        rows = values.finite_array(self._list(key), key)  # type: ignore[arg-type]
        if rows.size and rows.shape[1:] != (width,):
            raise InputError(f"{key}: expected rows of {width} numbers")
        return list(rows.tolist())

    def place(self, key: str) -> Place:
        return tuple(
            each if type(each) is int and each >= 0 else _text(each, key)
            for each in self._list(key)
        )

    def _list(self, key: str) -> list[object]:
        given = self._given.get(key) or []
        if not isinstance(given, list) or len(given) > _MOST_ENTRIES:
            raise InputError(f"{key}: expected a list of at most {_MOST_ENTRIES:,}")
        return given


def _text(given: object, key: str) -> str:
    text = values.string(given, key)
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"{key}: this is over {_LONGEST_TEXT:,} letters long")
    # JSON can hold half of a surrogate pair, which no file can.
    return text.encode(errors="replace").decode()


def as_pair(point: complex) -> list[float]:
    return [float(point.real), float(point.imag)]


def for_the_page(error: GeomlinkError) -> str:
    """A message without the advice that is meant for someone who types the file."""
    cause, advice, _ = str(error).partition(" Add [masses]")
    said = f"{cause} Place a load, or select a link and give it a mass."
    return (said if advice else cause).replace("`", "")
