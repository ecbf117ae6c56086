"""Closing a mechanism's loops for many sets of dimensions at once. A *pose* is the input, and then the unknowns."""

import numpy as np

from geomlink.geometry.vectors import Complexes, Floats, Value, turn
from geomlink.synthesis.path.loops import Loops


class Closer:
    def __init__(self, loops: Loops) -> None:
        self.loops = loops
        sums = np.vstack([loops.loops, loops.traced])
        self.by_angle, self.by_slide = (
            (uses[:, None] * sums).reshape(-1, sums.shape[1]).T + 0j for uses in (1j * loops.turned, loops.slid)
        )
        self.sums, self.unslid = sums, 1 - loops.slid.sum(axis=0)

    def _factors(self, poses: Floats) -> tuple[Value, Value]:
        return turn(poses @ self.loops.turned), poses @ self.loops.slid + self.unslid

    def terms(self, dimensions: Complexes, poses: Floats) -> tuple[Value, Value]:
        """Each term, and the derivatives of the loops and the traced point, shaped (…, pose, loops + 1)."""
        rotors, slides = self._factors(poses)
        turned = dimensions @ self.loops.vectors.T * rotors
        terms = turned * slides
        flat = terms.reshape(-1, terms.shape[-1]) @ self.by_angle
        if not self.loops.angular.all():
            flat += turned.reshape(-1, terms.shape[-1]) @ self.by_slide
        return terms, flat.reshape(*terms.shape[:-1], poses.shape[-1], len(self.sums))

    @staticmethod
    def _solved(columns: Complexes, sides: Floats) -> Value:
        matrices = np.nan_to_num(columns.view(float)[..., 1:, :-2].swapaxes(-1, -2))
        return np.linalg.solve(matrices + 1e-14 * np.eye(matrices.shape[-1]), sides)

    def closed(self, dimensions: Complexes, inputs: Floats, guesses: Floats, rounds: int) -> Value:
        """The poses at these inputs, by Newton's method; NaN where it has not converged."""
        poses = guesses.copy()
        poses[..., 0] = inputs
        for _ in range(rounds):
            terms, columns = self.terms(dimensions, poses)
            steps = self._solved(columns, (terms @ self.loops.loops.T).view(float)[..., None])[..., 0]
            poses[..., 1:] -= np.clip(steps, -0.5, 0.5)
            going = abs(steps).max(axis=-1, initial=0) > 1e-6
            if not going.any():
                break
        poses[going] = np.nan
        return poses

    def _direct(self, dimensions: Complexes, poses: Floats, shares: Floats) -> tuple[Value, Value, Value, Value]:
        """Also the derivatives by a design's row: of the unknowns, and of the traced point while they stand still."""
        (terms, columns), (rotors, slides) = self.terms(dimensions, poses), self._factors(poses)
        linear = (rotors * slides)[..., None, :] * self.sums @ self.loops.vectors
        driven = columns[..., 0, :, None]
        paired = np.stack([linear, 1j * linear], axis=-1).reshape(*linear.shape[:-1], 2 * linear.shape[-1])
        direct = np.concatenate([driven, driven * shares[..., None, None], paired], axis=-1)
        gaps = np.stack([direct.real[..., :-1, :], direct.imag[..., :-1, :]], axis=-2)
        unknowns = -self._solved(columns, gaps.reshape(*poses.shape[:-1], poses.shape[-1] - 1, direct.shape[-1]))
        return terms, columns, unknowns, direct[..., -1, :]

    def traced(self, dimensions: Complexes, poses: Floats, shares: Floats) -> tuple[Value, Value]:
        """The traced point, and its derivatives by a design's row."""
        terms, columns, unknowns, direct = self._direct(dimensions, poses, shares)
        return terms @ self.loops.traced, direct + (columns[..., None, 1:, -1] @ unknowns)[..., 0, :]

    def rates(self, dimensions: Complexes, poses: Floats, shares: Floats) -> Value:
        """The derivatives of a pose by a design's row."""
        unknowns = self._direct(dimensions, poses, shares)[2]
        driven = np.zeros((*shares.shape, 1, unknowns.shape[-1]))
        driven[..., 0, 0], driven[..., 0, 1] = 1, shares
        return np.concatenate([driven, unknowns], axis=-2)

    def clearances(self, dimensions: Complexes, poses: Floats) -> Value:
        """Each group's determinant over the lengths of its columns: for a dyad, the transmission angle's sine."""
        matrices = self.terms(dimensions, poses)[1].view(float)[..., 1:, :-2]
        found, first = np.zeros((*matrices.shape[:-2], len(self.loops.sizes))), 0
        for number, size in enumerate(self.loops.sizes):
            block = matrices[..., first : first + size, first : first + size]
            found[..., number] = np.linalg.det(block) / np.sqrt((block**2).sum(axis=-1).prod(axis=-1))
            first += size
        return found
