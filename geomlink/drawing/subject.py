"""What a drawing of a mechanism is about: the mechanism at one input."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from geomlink.analysis.poles import Poles
from geomlink.geometry.vectors import Floats
from geomlink.kinematics.branch import Branch, branch_of
from geomlink.kinematics.motion import Motion, solve
from geomlink.model.linkage import Linkage
from geomlink.model.mechanism import Mechanism, linkage_of

if TYPE_CHECKING:
    from geomlink.studies.tolerance.band import Band

_LOCUS_STEPS = 721

Pose = Mapping[str, complex]
"""Where each point is."""


@dataclass(frozen=True)
class Subject:
    """What is solved here is solved once, however many overlays read it."""

    mechanism: Mechanism
    at: float
    link: str
    """The link whose poles are drawn."""
    width: float | None = None
    hole: float | None = None
    """Of the parts, where they are drawn."""
    static: bool = False
    """Forces are drawn without inertia."""
    within: tuple[float, float] | None = None
    """The inputs between which loci are drawn, if not over the working range."""
    bands: Mapping[str, "Band"] | None = None
    """Where errors and play may leave each traced point."""

    @staticmethod
    def of(mechanism: Mechanism, at: float) -> "Subject":
        """With the poles of the link that carries the traced point."""
        link, _ = linkage_of(mechanism).focus(None, None)
        return Subject(mechanism, at, link)

    @property
    def linkage(self) -> Linkage:
        return linkage_of(self.mechanism)

    @property
    def branch(self) -> Branch:
        return branch_of(self.mechanism)

    @property
    def said(self) -> str:
        """The input in words, within one cycle."""
        period = self.branch.period
        return self.linkage.said(self.at % period if period else self.at)

    @cached_property
    def motion(self) -> Motion:
        # The centrodes' curvature and Ball's point need the third order.
        return solve(self.mechanism, self.at, order=3)

    @cached_property
    def poles(self) -> Poles:
        return Poles(self.motion, self.link)

    @cached_property
    def pose(self) -> dict[str, complex]:
        branch = self.branch.whole
        if self.at == branch.origin:
            return dict(branch.at_sketch)
        return branch.positions(self.at)

    @property
    def sweep(self) -> Floats:
        """Inputs over the working range, to start a locus from."""
        if self.within:
            return np.linspace(*self.within, _LOCUS_STEPS)
        branch = self.branch
        return branch.samples if branch.period else branch.spread(_LOCUS_STEPS)
