"""How a growing search spends its time.

The work is fixed in advance, from the budget and the cores. So a seed gives the same
result, unless the machine falls so far behind that the plan must be cut.
"""

import time
from collections.abc import Sequence

_SECONDS_A_UNIT = 0.0046
"""What one core is given for a generation, over its width times its joints."""
_START = 2.0
_OVERHEAD = 0.25
"""Seconds for the workers to start, and for each generation whatever its width."""
_BESIDE_STACKING = 0.3
"""The search's share of the time, where results are stacked: that takes seconds."""
_FIRST_WIDTH = 80
"""Four-bars are soon exhausted, and Ctrl-C should soon have something to keep."""


class Plan:
    def __init__(
        self, sizes: Sequence[int], seconds: float, cores: float, *, stacks: bool
    ) -> None:
        self._sizes = sizes
        self._seconds = seconds
        self.deadline = time.time() + seconds
        working = seconds - _START - _OVERHEAD * len(sizes)
        working *= _BESIDE_STACKING if stacks else 1
        self._width = cores * max(working, 0) / (_SECONDS_A_UNIT * sum(sizes))
        self._pace = 0.0
        """The seconds that a unit took in the last generation."""

    def share_up_to(self, joints: int) -> float:
        return sum(size for size in self._sizes if size <= joints) / sum(self._sizes)

    def due(self, joints: int) -> float:
        """When a size must be done, to leave the larger ones their share."""
        return self.deadline - (self._seconds - _START) * (1 - self.share_up_to(joints))

    def width(self, joints: int) -> float:
        """Of a size's beam: as planned, or what there is still time for."""
        if joints == self._sizes[0]:
            return min(self._width, _FIRST_WIDTH)
        later = [size for size in self._sizes if size >= joints]
        if time.time() < self.due(joints - 1) + _OVERHEAD or not self._pace:
            return self._width
        left = self.deadline - time.time() - _OVERHEAD * len(later)
        return min(self._width, left / (self._pace * sum(later)))

    def record(self, joints: int, width: float, seconds: float) -> None:
        # The first generation has waited for the workers.
        if joints != self._sizes[0]:
            self._pace = seconds / (joints * max(width, 1))
