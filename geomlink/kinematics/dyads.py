"""Closed forms for one loop: K + (what the unknowns move) = 0, where K is known.

The five dyads are four kinds of loop, since PRP and RPP both leave two slides to find. A redundant
link is a loop with one unknown. ``side`` is ±1, the sign of the loop's Jacobian. ``floor`` bounds
what goes under a square root: 0 absorbs rounding at a dead centre, −inf gives NaN past it.
"""

from abc import abstractmethod

import numpy as np

from geomlink.geometry.vectors import Value, cross, dot, joined, unit
from geomlink.kinematics.forms import Form, State
from geomlink.kinematics.graph import Graph
from geomlink.kinematics.group import Group, LinearSolver
from geomlink.kinematics.tape import building


def _root(square: Value, floor: float) -> Value:
    return np.sqrt(square if floor else np.maximum(square, floor))


class ClosedForm(Group):
    sides: tuple[int, ...] = (1, -1)

    def __init__(self, graph: Graph, unknowns: tuple[int, ...], loops: list[Form]) -> None:
        super().__init__(graph, unknowns, loops)
        self.known = self.known_part(loops[0])
        self.factors = [self.factor(variable) for variable in unknowns]

    @abstractmethod
    def solve(self, state: State, side: Value, floor: float = 0.0) -> None: ...

    @abstractmethod
    def gap(self, state: State) -> Value:
        """How far the loop is from a dead centre, as a length: negative where it cannot close."""

    def columns(self, state: State) -> list[Value]:
        """The loop's derivative by each unknown."""
        return [
            1j * factor.at(state) * state.variables[variable][0] if variable in self.rotors else factor.at(state)
            for variable, factor in zip(self.unknowns, self.factors, strict=True)
        ]

    def transmission(self, state: State) -> Value:
        """The sine of the transmission angle."""
        first, second = self.columns(state)
        return abs(cross(unit(first), unit(second))) + np.zeros(state.inputs.shape)

    def linearised(self, state: State) -> LinearSolver:
        first, second = self.columns(state)
        first, second = first.conjugate(), second.conjugate()
        inverse = 1.0 / (first * second.conjugate()).imag
        return lambda rest: ((rest[0] * second).imag * inverse, (rest[0] * first).imag * -inverse)


class TwoRotors(ClosedForm):
    """K + a·R₁ + b·R₂ = 0: two circles meet."""

    kind = "RRR"

    def solve(self, state: State, side: Value, floor: float = 0.0) -> None:
        span, a, b = self.known.at(state), self.factors[0].at(state), self.factors[1].at(state)
        near, far = abs(a) ** 2, abs(b) ** 2
        inverse = 1.0 / (span * span.conjugate()).real
        along = 0.5 * (near - far) * inverse + 0.5
        square = near * inverse - along * along
        arm = span * building(joined, along, _root(square, floor) * side)
        state.variables[self.unknowns[0]] = [arm * (-1 / a)]
        state.variables[self.unknowns[1]] = [(arm - span) * (1 / b)]

    def gap(self, state: State) -> Value:
        span, a, b = (abs(form.at(state)) for form in (self.known, *self.factors))
        return np.minimum(a + b - span, span - abs(a - b))


class RotorAndSlide(ClosedForm):
    """K + a·R + s·u = 0: a circle meets a line."""

    kind = "RRP"

    def solve(self, state: State, side: Value, floor: float = 0.0) -> None:
        arm, direction = self.factors[0].at(state), self.factors[1].at(state)
        span = self.known.at(state) * direction.conjugate()
        along = side * _root(abs(arm) ** 2 - span.imag**2, floor)
        state.variables[self.unknowns[0]] = [(along - 1j * span.imag) * (direction / arm)]
        state.variables[self.unknowns[1]] = [-span.real - along]

    def gap(self, state: State) -> Value:
        return abs(self.factors[0].at(state)) - abs(cross(self.factors[1].at(state), self.known.at(state)))


class SlideOnRotor(ClosedForm):
    """K + (a + s·u)·R = 0: a line through a point touches a circle."""

    kind = "RPR"

    def __init__(self, graph: Graph, unknowns: tuple[int, ...], loops: list[Form]) -> None:
        super().__init__(graph, unknowns, loops)
        self.arm = self.factor(unknowns[0], of_unknown_slides=False)
        self.direction = self.factors[1].terms[0][0]

    def solve(self, state: State, side: Value, floor: float = 0.0) -> None:
        span, offset = self.known.at(state), self.arm.at(state) * self.direction.conjugate()
        along = side * _root(dot(span, span) - offset.imag**2, floor)
        state.variables[self.unknowns[0]] = [-span / ((along + 1j * offset.imag) * self.direction)]
        state.variables[self.unknowns[1]] = [along - offset.real]

    def gap(self, state: State) -> Value:
        return abs(self.known.at(state)) - abs(cross(self.direction, self.arm.at(state)))


class TwoSlides(ClosedForm):
    """K + s₁·u + s₂·v = 0: two lines meet. In RPP both guides turn together."""

    sides = (1,)

    def __init__(self, graph: Graph, unknowns: tuple[int, ...], loops: list[Form]) -> None:
        super().__init__(graph, unknowns, loops)
        guides = {rotor for _, rotor, slide in loops[0].terms if slide in unknowns}
        self.kind = "RPP" if len(guides) == 1 else "PRP"

    def solve(self, state: State, side: Value, floor: float = 0.0) -> None:
        span = self.known.at(state) + np.zeros(state.inputs.shape)
        for variable, slide in zip(self.unknowns, self.linearised(state)([span]), strict=True):
            state.variables[variable] = [slide]

    def gap(self, state: State) -> Value:
        return self.graph.size * self.transmission(state)


class Follower(ClosedForm):
    """K + a·R = 0 or K + s·u = 0: a link whose place the others have settled."""

    kind = "redundant"
    sides = (1,)

    def solve(self, state: State, side: Value, floor: float = 0.0) -> None:
        span, factor = self.known.at(state) + np.zeros(state.inputs.shape), self.factors[0].at(state)
        state.variables[self.unknowns[0]] = [unit(-span / factor) if self.rotors else -dot(factor, span)]

    def gap(self, state: State) -> Value:
        return np.full(state.inputs.shape, self.graph.size)

    def linearised(self, state: State) -> LinearSolver:
        (column,) = self.columns(state)
        return lambda rest: (-(rest[0] / column).real,)


def closed_form(graph: Graph, unknowns: tuple[int, ...], loop: Form) -> ClosedForm:
    ordered = tuple(sorted(unknowns, key=lambda variable: not graph.is_rotor[variable]))
    kinds: list[type[ClosedForm]] = [TwoSlides, RotorAndSlide, TwoRotors]
    kind = Follower if len(ordered) == 1 else kinds[sum(graph.is_rotor[variable] for variable in ordered)]
    if any((rotor, slide) == ordered for _, rotor, slide in loop.terms):
        kind = SlideOnRotor
    return kind(graph, ordered, [loop])
