"""Groups of several loops, solved by Newton's method at many inputs at once.

The coordinates are each unknown rotor's angle, and each unknown slide over the mechanism's size.
"""

from dataclasses import dataclass

import numpy as np

from geomlink.geometry.vectors import Complexes, Flags, Floats, Value, turn
from geomlink.kinematics.forms import Form, State
from geomlink.kinematics.graph import Graph
from geomlink.kinematics.group import Group, LinearSolver


@dataclass(frozen=True)
class Givens:
    """What earlier groups contribute at each input: to each loop, and to each term with an unknown."""

    sums: Complexes
    factors: Complexes

    def take(self, chosen: Value) -> "Givens":
        return Givens(self.sums[chosen], self.factors[chosen])


class NewtonGroup(Group):
    def __init__(self, graph: Graph, unknowns: tuple[int, ...], loops: list[Form]) -> None:
        super().__init__(graph, unknowns, loops)
        self.kind = "triad" if len(unknowns) == 4 and self._has_centre() else f"{len(unknowns)}-link group"
        self.known = [self.known_part(loop) for loop in loops]
        self.angular = np.array([graph.is_rotor[variable] for variable in unknowns])
        column = {variable: n for n, variable in enumerate(unknowns)}
        self.products = list(
            dict.fromkeys((r, s) for loop in loops for _, r, s in loop.terms if r in column or s in column)
        )
        # Column −1 is a 1 that is appended to the coordinates, for a product that lacks an unknown.
        self.rotor_columns = np.array([-1 if r is None else column.get(r, -1) for r, _ in self.products])
        self.slide_columns = np.array([-1 if s is None else column.get(s, -1) for _, s in self.products])
        self.constants = np.zeros((len(self.products), len(loops)), complex)
        for n, loop in enumerate(loops):
            for constant, rotor, slide in loop.terms:
                if (rotor, slide) in self.products:
                    self.constants[self.products.index((rotor, slide)), n] = constant
        self.constants[self.slide_columns < 0] /= graph.size

        def derivative_by(columns: Value) -> Complexes:
            mine = columns[:, None] == np.arange(len(unknowns))
            return np.asarray((mine[:, :, None] * self.constants[:, None, :]).reshape(len(self.products), -1))

        self.by_angle, self.by_slide = 1j * derivative_by(self.rotor_columns), derivative_by(self.slide_columns)
        self.has_slides = not self.angular.all()
        arms = np.abs(self.by_angle + self.by_slide)
        arms[[slide is not None and slide not in column for _, slide in self.products]] *= graph.size
        self.arms = arms.reshape(len(self.products), len(unknowns), -1).max(axis=(0, 2))

    def _has_centre(self) -> bool:
        """A triad has one link joined to the other three; a ring of four has none."""
        members = [set(self.graph.mechanism.links.get(link, ())) for link in self.links]
        return any(sum(bool(own & other) for other in members) == 4 for own in members)

    def givens(self, state: State) -> Givens:
        sums = np.empty((len(state.inputs), len(self.loops)), complex)
        for n, form in enumerate(self.known):
            sums[:, n] = form.at(state)
        factors = np.ones((len(state.inputs), len(self.products)), complex)
        for n, product in enumerate(self.products):
            for variable in product:
                if variable is not None and variable not in self.unknowns:
                    factors[:, n] *= state.variables[variable][0]
        return Givens(np.asarray(sums / self.graph.size, complex), factors)

    def equations(self, givens: Givens, coordinates: Floats) -> tuple[Floats, Floats]:
        """The residuals, shaped (inputs, equations), and the Jacobians (inputs, equations, unknowns)."""
        count = len(coordinates)
        ones = np.ones((count, 1))
        turned = givens.factors * np.concatenate([turn(coordinates), ones], axis=1)[:, self.rotor_columns]
        terms = turned
        if self.has_slides:
            terms = turned * np.concatenate([coordinates, ones], axis=1)[:, self.slide_columns]
        columns = terms @ self.by_angle
        if self.has_slides:
            columns += turned @ self.by_slide
        jacobians = columns.view(float).reshape(count, len(self.unknowns), 2 * len(self.loops))
        return (givens.sums + terms @ self.constants).view(float), jacobians.swapaxes(1, 2)

    def polish(self, givens: Givens, guesses: Floats, rounds: int = 40) -> tuple[Floats, Flags]:
        """The roots that the guesses lead to, and which of them converged."""
        roots = guesses.copy()
        converged = np.zeros(len(roots), bool)
        active = np.arange(len(roots))
        for _ in range(rounds):
            residuals, jacobians = self.equations(givens, guesses)
            steps = _solve(jacobians, residuals[:, :, None])[:, :, 0]
            # At a dead centre a step from a root would only amplify rounding.
            steps[np.abs(residuals).max(axis=1) < 2e-16 * (1 + np.abs(guesses).max(axis=1))] = 0
            lengths = (np.abs(steps) / self.reach(guesses)).max(axis=1)
            guesses = guesses - steps / np.maximum(lengths, 1)[:, None]
            roots[active] = guesses
            converged[active] = lengths < 1e-8
            going = lengths >= 1e-8
            if not going.any():
                break
            if not going.all():
                active, guesses, givens = active[going], guesses[going], givens.take(going)
        return roots, converged

    def reach(self, coordinates: Floats) -> Value:
        """The scale of a change of each coordinate: a far slide may change by more."""
        return np.where(self.angular, 1.0, 1.0 + np.abs(coordinates)) if self.has_slides else 1.0

    def singular_values(self, givens: Givens, coordinates: Floats) -> Floats:
        """Those of each Jacobian, falling, with every link counted as of length 1."""
        jacobians = np.nan_to_num(self.equations(givens, coordinates)[1] / self.arms)
        return np.asarray(np.linalg.svd(jacobians, compute_uv=False), float)

    def store(self, state: State, coordinates: Floats) -> None:
        for variable, angular, values in zip(self.unknowns, self.angular, coordinates.T, strict=True):
            state.variables[variable] = [turn(values) if angular else values * self.graph.size]

    def coordinates(self, values: list[Value]) -> Floats:
        """The coordinates for the unknowns' values, the unknowns along the last axis."""
        stacked = np.stack(values, axis=-1)
        return np.where(self.angular, np.angle(stacked), stacked.real / self.graph.size)

    def linearised(self, state: State) -> LinearSolver:
        at = self.coordinates([state.variables[variable][0] for variable in self.unknowns])
        jacobians = self.equations(self.givens(state), at)[1]
        scales = np.where(self.angular, -1 / self.graph.size, -1.0)[:, None]
        inverses = _solve(jacobians, np.eye(jacobians.shape[1])[None]) * scales

        def solve(rest: list[Value]) -> list[Value]:
            residuals = np.empty((len(at), len(rest)), complex)
            for n, value in enumerate(rest):
                residuals[:, n] = value
            return list(np.einsum("nij,nj->in", inverses, residuals.view(float)))

        return solve


def _solve(matrices: Floats, sides: Floats) -> Floats:
    """Least squares where there are redundant equations, and no failure on a singular matrix."""
    if matrices.shape[1] > matrices.shape[2]:
        basis, triangle = np.linalg.qr(matrices)
        matrices, sides = np.asarray(triangle, float), basis.swapaxes(1, 2) @ sides
    try:
        return np.asarray(np.linalg.solve(matrices, sides), float)
    except np.linalg.LinAlgError:
        return np.asarray(np.linalg.pinv(np.nan_to_num(matrices)) @ sides, float)
