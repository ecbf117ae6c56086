"""Recording a computation on arrays once, to replay it as a flat list of NumPy calls.

The dyads' formulas are written for any linkage. Run once on symbols, they leave only the calls that this linkage
needs: constant factors are gathered, repeated results shared, unused ones dropped, and no Python decides anything.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from operator import attrgetter, itemgetter

import numpy as np

from geomlink.geometry.vectors import Value

Call = tuple[Callable[..., Value], tuple[int, ...]]
Step = tuple[Callable[..., Value], Callable[[list[Value]], Value], int]
"""A function, what fetches its arguments from the registers, and the register of its result."""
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
    """The calls that give some results. Each result is written straight into its array.

    In a batch, a constant has one row for each set. What depends on no such constant is computed once for all.
    """

    def __init__(self, tape: Tape, results: Sequence[Value]) -> None:
        nodes, targets = tape.nodes, defaultdict(list)
        for slot, result in enumerate(results, 1):
            targets[tape.node(result)].append(slot)
        last = dict.fromkeys(targets, len(nodes))
        for number in range(len(nodes) - 1, 0, -1):
            if number in last and isinstance(node := nodes[number], tuple):
                for argument in node[1]:
                    last.setdefault(argument, number)
        varying = {n for n in last if isinstance(node := nodes[n], np.ndarray) and node.ndim}
        self._registers: list[Value] = [None] * (1 + len(results))
        self._shared: list[Step] = []
        self._steps: list[Step] = []
        place, spare, passing = {0: 0}, list[int](), set[int]()
        for number in sorted(last):
            node, slots = nodes[number], targets.get(number, [])
            if isinstance(node, np.ndarray):
                place[number] = self._register(node)
            elif node and varying and varying.isdisjoint(node[1]):
                place[number] = self._register(None)
                self._shared.append(_step(node[0], [place[argument] for argument in node[1]], place[number]))
            elif node:
                arguments = [place[argument] for argument in node[1]]
                varying.update([number] * bool(varying))
                # Reusing a register frees its array while that is still in the cache.
                spare += [place[argument] for argument in passing.intersection(node[1]) if last[argument] == number]
                if slots and node[0] in (np.add, np.subtract, np.multiply):
                    arguments.append(place.setdefault(number, slots.pop()))
                else:
                    place[number] = spare.pop() if spare else self._register(None)
                    passing.add(number)
                self._steps.append(_step(node[0], arguments, place[number]))
            self._steps += [_step(_copy, [place[number], slot], slot) for slot in slots]
        self._slots, self._rest = range(len(results)), self._registers[1 + len(results) :]

    def _register(self, value: Value) -> int:
        self._registers.append(value)
        return len(self._registers) - 1

    def run(self, inputs: Value, outputs: Value) -> None:
        """``outputs`` has the results along its first axis."""
        _replay(self._steps, [inputs, *map(outputs.__getitem__, self._slots), *self._rest])

    def run_batch(self, inputs: Value, outputs: Value, height: int) -> None:
        """The sets are the second axis of ``outputs``, and are taken so many at a time."""
        batched = [(n, value) for n, value in enumerate(self._registers) if np.ndim(value)]
        registers = [inputs, *self._registers[1:]]
        _replay(self._shared, registers)
        for top in range(0, outputs.shape[1], height):
            registers[1 : 1 + len(outputs)] = outputs[:, top : top + height]
            for number, value in batched:
                registers[number] = value[top : top + height]
            _replay(self._steps, registers)


def _step(function: Callable[..., Value], arguments: list[int], result: int) -> Step:
    first = arguments[0]
    return function, itemgetter(*arguments) if arguments[1:] else itemgetter(slice(first, first + 1)), result


def _replay(steps: list[Step], registers: list[Value]) -> None:
    for function, arguments, result in steps:
        registers[result] = function(*arguments(registers))
