"""Setting the names of points as a textbook does: A0 as A₀, and I13 as I₁₃.

Only the names that a figure has are set so, and a "V8" in its title is left alone.
Text with subscripts is a tuple of runs, on the line and below it in turn.
"""

import re
from collections.abc import Collection
from dataclasses import replace

from geomlink.drawing.items import Item, Text

Runs = tuple[str, ...]

_SIGNS = "′″‴'*"
"""They may follow a subscript, and stand on the line again."""

_LETTER = r"[^\W\d_]"
_INDEXED = re.compile(rf"({_LETTER})(?:(\d+(?:,\d+)?[a-z]?)|_([^\W_]{{1,3}}))")
"""A0, I10,12, A0w, or O_A."""
_SUFFIXED = re.compile(rf"({_LETTER})([a-z]{{1,2}}\d*)")
"""Aw or ub. As the name of a user's point, such as Hip, it is a word."""

_LOW_DIGITS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Subscripts:
    """The names in one figure, and how each is set.

    >>> names = Subscripts()
    >>> names.add("A0"), names.add("A")
    (None, None)
    >>> names.runs("the crank A0A on A4")
    ('the crank A', '0', 'A on A4')
    """

    def __init__(self) -> None:
        self._names: dict[str, tuple[str, str]] = {}
        """Each name's part on the line, and its subscript."""
        self._has_subscripts = False
        self._any_name: re.Pattern[str] | None = None
        self._symbols: list[str] = []
        self._known: dict[str, Runs] = {}
        """Texts that were set before. An animation repeats most in each frame."""

    def add(self, name: str) -> None:
        """A name that is taken as its owner wrote it: only an index goes below."""
        name = name.rstrip(_SIGNS)
        if found := _INDEXED.fullmatch(name):
            self._learn(name, found[1], found[2] or found[3])
        elif len(name) == 1 and name.isalpha():
            self._learn(name, name, "")

    def add_derived(self, label: str, points: Collection[str]) -> None:
        """A construction's label, such as Aw for a point that belongs to A."""
        name = label.rstrip(_SIGNS)
        images = {point.lower() for point in points}
        if name in points or name in images or _INDEXED.fullmatch(name):
            self.add(name)
        elif name[:-1] in points and name[-1].islower():
            self._learn(name, name[:-1], name[-1])
        elif name[1:] in images or _SUFFIXED.fullmatch(name):
            self._learn(name, name[0], name[1:])
        else:
            self.add(name)

    def add_symbol(self, symbol: str) -> None:
        """A number's symbol, such as ω_coupler. All after the underscore goes below."""
        stem, _, subscript = symbol.partition("_")
        if stem and subscript and symbol not in self._symbols:
            self._learn(symbol, stem, subscript)
            self._symbols.append(symbol)
            self._known.clear()

    def _learn(self, name: str, stem: str, subscript: str) -> None:
        if name not in self._names:
            self._names[name] = stem, subscript
            self._has_subscripts |= bool(subscript)
            self._any_name = None
            self._known.clear()

    def runs(self, text: str) -> Runs:
        """Empty where the text has no subscript."""
        if text not in self._known:
            self._known[text] = self._split(text)
        return self._known[text]

    def _split(self, text: str) -> Runs:
        if not self._has_subscripts:
            return ()
        runs = [""]
        symbols = [symbol for symbol in self._symbols if symbol in text]
        symbols.sort(key=len, reverse=True)
        words = "|".join([*map(re.escape, symbols), r"\w+(?:(?<=\d),\d+)?"])
        for word in re.split(f"({words})", text):
            for stem, subscript in self._parts(word):
                runs[-1] += stem
                if subscript:
                    runs += [subscript, ""]
        return tuple(runs) if len(runs) > 1 else ()

    def _parts(self, word: str) -> list[tuple[str, str]]:
        """A word may be several names, as the line A0B0 is."""
        if word in self._names:
            return [self._names[word]]
        if self._names and not word.islower():
            if self._any_name is None:
                longest_first = sorted(self._names, key=len, reverse=True)
                self._any_name = re.compile("|".join(map(re.escape, longest_first)))
            names = self._any_name.findall(word)
            if "".join(names) == word:
                return [self._names[name] for name in names]
        return [(word, "")]

    def set(self, item: Item) -> Item:
        """A text with its subscripts. Any other item stays as it is."""
        if isinstance(item, Text) and (runs := self.runs(item.text)):
            return replace(item, runs=runs)
        return item

    def in_unicode(self, text: str) -> str:
        """For words that go out as a string. Unicode has low digits, not letters."""
        runs = list(self.runs(text))
        runs[1::2] = [run.translate(_LOW_DIGITS) for run in runs[1::2]]
        return "".join(runs) or text
