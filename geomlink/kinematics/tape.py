"""Recording a computation on arrays once, to replay it as a flat list of NumPy calls.

The dyads' formulas are written for any linkage. Run once on symbols, they leave only the calls that this linkage
needs: constant factors are gathered, repeated results shared, unused ones dropped, and no Python decides anything.
"""

from collections.abc import Callable, Sequence
from operator import attrgetter, itemgetter

import numpy as np

from geomlink.geometry.vectors import Value, joined

Call = tuple[Callable[..., Value], tuple[int, ...]]
_REAL, _IMAG = attrgetter("real"), attrgetter("imag")


def _is(factor: Value, number: float) -> bool:
    return np.ndim(factor) == 0 and bool(factor == number)


class Tape:
    """Node 0 is the input. Every other is a constant, or a call on earlier nodes."""

    def __init__(self) -> None:
        self.nodes: list[Call | np.ndarray | None] = [None]
        self.known: dict[object, int] = {}
        self.input = Symbol(self, 0, 1.0, False)

    def _add(self, key: object, node: Call | np.ndarray) -> int:
        if key not in self.known:
            self.known[key] = len(self.nodes)
            self.nodes.append(node)
        return self.known[key]

    def constant(self, value: Value, as_complex: bool = False) -> int:
        array = np.asarray(value, complex if as_complex or np.iscomplexobj(value) else float)
        return self._add((array.dtype.kind, array.tobytes()), array)

    def call(self, function: Callable[..., Value], *nodes: int) -> int:
        return self._add((function, nodes), (function, nodes))

    def node(self, value: Value) -> int:
        return value.whole() if isinstance(value, Symbol) else self.constant(value)


class Symbol:
    """factor · node. The factor is a constant, and is multiplied in only when it has to be."""

    shape = ()

    def __init__(self, tape: Tape, node: int, factor: Value, is_complex: bool) -> None:
        self.tape, self.node, self.is_complex = tape, node, is_complex
        self.factor = factor if np.iscomplexobj(factor) and np.any(factor.imag) else np.real(factor)

    def whole(self) -> int:
        if _is(self.factor, 1):
            return self.node
        return self.tape.call(np.multiply, self.node, self.tape.constant(self.factor, self.is_complex))

    def _plain(self, *, signed: bool = False) -> "Symbol":
        """With the factor multiplied in, unless it is only a sign that may stay."""
        if signed and _is(self.factor, -1):
            return self
        return Symbol(self.tape, self.whole(), 1.0, self.is_complex or np.iscomplexobj(self.factor))

    def _then(self, function: Callable[..., Value], *others: int, factor: Value, is_complex: bool) -> "Symbol":
        return Symbol(self.tape, self.tape.call(function, self.node, *others), factor, is_complex)

    def __mul__(self, other: Value) -> "Symbol":
        if isinstance(other, Symbol):
            either = self.is_complex or other.is_complex
            return self._then(np.multiply, other.node, factor=self.factor * other.factor, is_complex=either)
        return Symbol(self.tape, self.node, self.factor * other, self.is_complex)

    def __truediv__(self, other: Value) -> "Symbol":
        return self.__mul__(1 / other)

    def __rtruediv__(self, other: Value) -> "Symbol":
        node = self.tape.call(np.divide, self.tape.constant(1, self.is_complex), self.node)
        return Symbol(self.tape, node, 1 / self.factor, self.is_complex).__mul__(other)

    def __add__(self, other: Value) -> "Symbol":
        if not isinstance(other, Symbol):
            if _is(other, 0):
                return self
            own = self._plain(signed=True)
            either = own.is_complex or np.iscomplexobj(other)
            function = np.add if _is(own.factor, 1) else np.subtract
            return Symbol(self.tape, self.tape.call(function, self.tape.constant(other, either), own.node), 1.0, either)
        if not (_is(self.factor - other.factor, 0) or _is(self.factor + other.factor, 0)):
            return self._plain(signed=True) + other._plain(signed=True)
        first, second = (other, self) if _is(other.factor, 1) else (self, other)
        function = np.add if _is(first.factor - second.factor, 0) else np.subtract
        return first._then(function, second.node, factor=first.factor, is_complex=self.is_complex or other.is_complex)

    __rmul__, __radd__ = __mul__, __add__

    def __neg__(self) -> "Symbol":
        return self * -1.0

    def __sub__(self, other: Value) -> "Symbol":
        return self.__add__(-other)

    def __rsub__(self, other: Value) -> "Symbol":
        return (-self).__add__(other)

    def __pow__(self, power: int) -> "Symbol":
        assert power == 2
        return self * self

    def __abs__(self) -> "Symbol":
        return self._then(np.absolute, factor=abs(self.factor), is_complex=False)

    def conjugate(self) -> "Symbol":
        node = self.tape.call(np.conjugate, self.node) if self.is_complex else self.node
        return Symbol(self.tape, node, np.conjugate(self.factor), self.is_complex)

    @property
    def real(self) -> "Symbol":
        factor = self.factor
        if not self.is_complex:
            return Symbol(self.tape, self.node, np.real(factor), False)
        if not np.iscomplexobj(factor):
            return self._then(_REAL, factor=factor, is_complex=False)
        return self._plain().real if np.any(factor.real) else self._then(_IMAG, factor=-factor.imag, is_complex=False)

    @property
    def imag(self) -> "Symbol":
        return (self * -1j).real

    def __array_ufunc__(self, function: np.ufunc, method: str, *values: Value, out: None = None) -> Value:
        """NumPy hands over its functions, and its operators when an array stands on the left."""
        operators = {"multiply": "mul", "add": "add", "subtract": "sub", "divide": "truediv"}
        if name := operators.get(function.__name__):
            first, second = values
            return getattr(self, f"__{name}__")(second) if first is self else getattr(self, f"__r{name}__")(first)
        return self.applied(function, *values, is_complex=False)

    def applied(self, function: Callable[..., Value], *values: Value, is_complex: bool) -> "Symbol":
        return Symbol(self.tape, self.tape.call(function, *map(self.tape.node, values)), 1.0, is_complex)


def building(function: Callable[..., Value], *values: Value) -> Value:
    """Call a function that makes a complex array or, on symbols, record the call."""
    symbol = next((value for value in values if isinstance(value, Symbol)), None)
    return function(*values) if symbol is None else symbol.applied(function, *values, is_complex=True)


def _copy(value: Value, out: Value) -> Value:
    out[...] = value
    return out


class Program:
    """The calls that give some results. Each result is written straight into its array."""

    def __init__(self, tape: Tape, results: Sequence[Value]) -> None:
        nodes, calls = tape.nodes, []
        targets: dict[int, list[int]] = {}
        for slot, result in enumerate(results, 1):
            targets.setdefault(tape.node(result), []).append(slot)
        last = dict.fromkeys(targets, len(nodes))
        for number in range(len(nodes) - 1, 0, -1):
            if number in last and isinstance(node := nodes[number], tuple):
                for argument in node[1]:
                    last.setdefault(argument, number)
        self.registers: list[Value] = [None] * (1 + len(results))
        place, spare = {0: 0}, []
        for number in sorted(last):
            node, slots = nodes[number], targets.get(number, [])
            if isinstance(node, np.ndarray):
                place[number] = len(self.registers)
                self.registers.append(node)
            elif node:
                function, arguments = node[0], [place[argument] for argument in node[1]]
                # Reusing a register frees its array while that is still in the cache.
                spare += [place[a] for a in set(node[1]) if last[a] == number and isinstance(nodes[a], tuple)]
                if slots and function in (np.add, np.subtract, np.multiply, joined):
                    arguments.append(place.setdefault(number, slots.pop()))
                elif spare:
                    place[number] = spare.pop()
                else:
                    place[number] = len(self.registers)
                    self.registers.append(None)
                calls.append((function, arguments, place[number]))
            calls += [(_copy, [place[number], slot], slot) for slot in slots]
        self.calls = [
            (function, itemgetter(*own) if own[1:] else itemgetter(slice(own[0], own[0] + 1)), result)
            for function, own, result in calls
        ]
        self.batched = [n for n, value in enumerate(self.registers) if np.ndim(value)]

    def run(self, inputs: Value, outputs: Value, rows: slice | None = None) -> None:
        """``outputs`` has the results along its first axis. In a batch, ``rows`` picks the sets."""
        registers = self.registers.copy()
        registers[0], registers[1 : 1 + len(outputs)] = inputs, outputs
        for number in self.batched:
            registers[number] = registers[number][rows]
        for function, arguments, result in self.calls:
            registers[result] = function(*arguments(registers))
