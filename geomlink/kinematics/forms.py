"""Sums of vectors, and their derivatives, over a state of the mechanism."""

from dataclasses import dataclass, field
from math import comb

from geomlink.geometry.vectors import Value

Series = list[Value]
"""A value, then its first, second, … derivative. Those left off the end are zero."""

Term = tuple[Value, int | None, int | None]
"""A constant, a rotor and a slide, multiplied together."""


@dataclass(slots=True)
class State:
    """What is known so far, at an array of inputs."""

    inputs: Value
    variables: dict[int, Series] = field(default_factory=dict)
    points: dict[str, Series] = field(default_factory=dict)

    def take(self, chosen: Value) -> "State":
        """The positions at some of the inputs."""
        return State(
            self.inputs[chosen],
            {key: [series[0][chosen]] for key, series in self.variables.items()},
            {key: [series[0][chosen]] for key, series in self.points.items()},
        )


@dataclass(frozen=True, slots=True)
class Form:
    """constant + Σ ± point + Σ term. The constant is None where there is none."""

    constant: Value = None
    points: tuple[tuple[int, str], ...] = ()
    terms: tuple[Term, ...] = ()

    def at(self, state: State, order: int = 0) -> Value:
        """The derivative of this order. The result may be shared: never change it in place."""
        total = None if order else self.constant
        for sign, name in self.points:
            value = state.points[name][order]
            if sign > 0:
                total = value if total is None else total + value
            else:
                total = -value if total is None else total - value
        for constant, rotor, slide in self.terms:
            value = _product(state, rotor, slide, order)
            if value is not None:
                total = constant * value if total is None else total + constant * value
        return 0j if total is None else total


def form_of(terms: list[Term], points: tuple[tuple[int, str], ...] = ()) -> Form:
    """The sum, with like terms gathered."""
    sums: dict[tuple[int | None, int | None], Value] = {}
    for constant, rotor, slide in terms:
        sums[rotor, slide] = sums.get((rotor, slide), 0) + constant
    constant = sums.pop((None, None), None)
    return Form(constant, points, tuple((total, rotor, slide) for (rotor, slide), total in sums.items()))


def _product(state: State, rotor: int | None, slide: int | None, order: int) -> Value:
    """A derivative of rotor · slide by Leibniz's rule, or None where it is zero."""
    if slide is None or rotor is None:
        series = state.variables[rotor if slide is None else slide]  # type: ignore[index]
        return series[order] if order < len(series) else None
    turns, lengths = state.variables[rotor], state.variables[slide]
    lowest = max(0, order + 1 - len(turns))
    parts = [comb(order, k) * lengths[k] * turns[order - k] for k in range(lowest, min(order + 1, len(lengths)))]
    return sum(parts[1:], parts[0]) if parts else None


def carried(spins: Series, rotor: Series, order: int) -> Value:
    """The part of a rotor's derivative that its lower derivatives fix.

    With R′ = iθ′·R and ``spins[k - 1]`` = iθ⁽ᵏ⁾, the whole is this plus iθ⁽ⁿ⁾·R.
    """
    total = spins[0] * rotor[order - 1]
    for k in range(2, order):
        total = total + comb(order - 1, k - 1) * spins[k - 1] * rotor[order - k]
    return total
