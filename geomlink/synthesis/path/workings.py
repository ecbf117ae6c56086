"""What a path synthesis was asked for, for its drawing."""

from dataclasses import dataclass

from geomlink.synthesis.path.goal import Goal


@dataclass(frozen=True)
class PathWorkings:
    goal: Goal
    is_grown: bool = False
    """The solutions are the best of each size."""
