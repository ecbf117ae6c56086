"""The structure with dimensions put in: the stages that turn an input into positions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from geomlink.geometry.vectors import Value
from geomlink.kinematics.dyads import ClosedForm, closed_form
from geomlink.kinematics.forms import Form, State, Term, form_of
from geomlink.kinematics.newton import NewtonGroup
from geomlink.kinematics.rotor import rotor
from geomlink.kinematics.structure import Loop, Step, Structure
from geomlink.kinematics.tape import Program, Tape, building


@dataclass(frozen=True)
class Placement:
    """point = base + offset."""

    point: str
    base: Form
    offset: Form


@dataclass(frozen=True)
class Stage:
    placements: list[Placement]
    checks: list[tuple[int, Form]]
    """Where there is redundancy: each closing edge, and its misfit."""

    def place(self, state: State, order: int = 0) -> None:
        for item in self.placements:
            series = [item.base.at(state, n) + item.offset.at(state, n) for n in range(order + 1)]
            state.points[item.point] = series


class Chain:
    """``groups[k]`` is solved between ``stages[k]`` and ``stages[k + 1]``. Stage 0 is the driver's."""

    def __init__(self, structure: Structure, shapes: Mapping[str, Mapping[str, Value]]) -> None:
        self.structure = structure
        self.graph = structure.graph
        self.mechanism = self.graph.mechanism
        self.vectors = self.graph.vectors(shapes)
        self._rotary, self._sketch_input = self.mechanism.driver.rotary, self.mechanism.sketch_input
        self._redundant = structure.redundancy > 0
        self.stages = [self._stage(step) for step in structure.steps]
        self.groups = [self._group(step) for step in structure.steps[1:]]

    def begin(self, inputs: Value, order: int = 0, rate: float = 1.0) -> State:
        """The state with the driver placed. Derivatives are by time, the input growing at ``rate``."""
        if self._rotary:
            series = [building(rotor, inputs - self._sketch_input if self._sketch_input else inputs)]
            for _ in range(order):
                series.append(series[-1] * (1j * rate))
        else:
            series = [inputs, np.full(inputs.shape, rate)] if order else [inputs]
        state = State(inputs, {self.graph.input: series}, {})
        self.stages[0].place(state, order)
        return state

    def series(self, state: State) -> list[Value]:
        """Each moving point's position and derivatives, one after the other."""
        return [value for name in self.graph.moving for value in state.points[name]]

    def recorded(self, sides: Sequence[Value], order: int, rate: float, floor: float = 0.0) -> Program:
        """The series of a chain of dyads that keep their sides."""
        tape = Tape()
        state = self.begin(tape.input, order, rate)
        for group, stage, side in zip(self.groups, self.stages[1:], sides, strict=True):
            assert isinstance(group, ClosedForm)
            group.solve(state, side, floor)
            if order:
                group.differentiate(state, order)
            stage.place(state, order)
        return Program(tape, self.series(state))

    def loop_through(self, number: int) -> list[str]:
        """The links between the two ends of an edge and the ground."""
        edges = self.graph.edges
        parents = {
            edges[n].head if sign > 0 else edges[n].tail: (edges[n].tail if sign > 0 else edges[n].head, n)
            for step in self.structure.steps
            for n, sign in step.placements
        }
        links = [edges[number].link]
        for point in (edges[number].tail, edges[number].head):
            while point in parents:
                point, edge = parents[point]
                links.append(edges[edge].link)
        return list(dict.fromkeys(links))

    def _form(self, loop: Loop) -> Form:
        terms: list[Term] = []
        points = []
        for key, sign in loop.items():
            if isinstance(key, int):
                terms.append((sign * self.vectors[key], self.graph.edges[key].rotor, self.graph.edges[key].slide))
            elif key in self.graph.fixed:
                terms.append((sign * self.graph.fixed[key], None, None))
            else:
                points.append((sign, key))
        return form_of(terms, tuple(points))

    def _group(self, step: Step) -> ClosedForm | NewtonGroup:
        loops = [self._form(loop) for loop in step.loops]
        if len(step.unknowns) <= 2 and len(loops) == 1:
            return closed_form(self.graph, step.unknowns, loops[0])
        return NewtonGroup(self.graph, step.unknowns, loops)

    def _stage(self, step: Step) -> Stage:
        edges = self.graph.edges
        placements = []
        for number, sign in step.placements:
            base, point = (edges[number].tail, edges[number].head)[::sign]
            placements.append(Placement(point, self._form({base: 1}), self._form({number: sign})))
        checks = [(n, self._form({edges[n].tail: 1, n: 1, edges[n].head: -1})) for n in step.closing]
        return Stage(placements, checks if self._redundant else [])
