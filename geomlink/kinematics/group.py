"""What all groups share: their loops, and exact derivatives of any order."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

from geomlink.geometry.vectors import Value
from geomlink.kinematics.forms import Form, Series, State, carried, form_of
from geomlink.kinematics.graph import Graph

LinearSolver = Callable[[list[Value]], Sequence[Value]]
"""Maps each loop's residual to the changes of the unknowns that cancel it."""


class Group(ABC):
    kind = ""

    def __init__(self, graph: Graph, unknowns: tuple[int, ...], loops: list[Form]) -> None:
        self.graph = graph
        self.unknowns = unknowns
        self.loops = loops
        self.rotors = [variable for variable in unknowns if graph.is_rotor[variable]]

    @property
    def links(self) -> tuple[str, ...]:
        return self.graph.links_of(set(self.unknowns))

    def known_part(self, loop: Form) -> Form:
        terms = tuple(term for term in loop.terms if term[1] not in self.unknowns and term[2] not in self.unknowns)
        return Form(loop.constant, loop.points, terms)

    def factor(self, variable: int, *, of_unknown_slides: bool = True) -> Form:
        """What a variable is multiplied by in the first loop."""
        return form_of(
            [
                (constant, None, slide) if rotor == variable else (constant, rotor, None)
                for constant, rotor, slide in self.loops[0].terms
                if variable == slide or (variable == rotor and (of_unknown_slides or slide not in self.unknowns))
            ]
        )

    @abstractmethod
    def linearised(self, state: State) -> LinearSolver: ...

    def differentiate(self, state: State, order: int) -> None:
        """Extend the unknowns' series. Each order is linear in the highest derivatives, with one Jacobian."""
        solve = self.linearised(state)
        spins: dict[int, Series] = {rotor: [] for rotor in self.rotors}
        for n in range(1, order + 1):
            if n > 1:
                for rotor, spin in spins.items():
                    state.variables[rotor].append(carried(spin, state.variables[rotor], n))
            changes = solve([loop.at(state, n) for loop in self.loops])
            for variable, change in zip(self.unknowns, changes, strict=True):
                series = state.variables[variable]
                if variable not in spins:
                    series.append(change)
                    continue
                spins[variable].append(change * 1j)
                if n > 1:
                    series[n] = series[n] + spins[variable][-1] * series[0]
                else:
                    series.append(spins[variable][-1] * series[0])
