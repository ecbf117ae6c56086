"""Where the mechanism may not do just what Linkage shows."""

from collections.abc import Iterator, Mapping

import numpy as np

from geomlink.errors import listing
from geomlink.geometry.tolerance import PATH, STRAIGHT
from geomlink.geometry.vectors import Complexes
from geomlink.kinematics.branch import branch_of
from geomlink.model.mechanism import Mechanism, linkage_of
from geomlink.readers.programs.linkage2.drawing import Drawing, Slot


def differences(drawing: Drawing, mechanism: Mechanism) -> Iterator[str]:
    linkage = linkage_of(mechanism)
    branch = branch_of(mechanism)

    drives = drawing.motors | drawing.actuators
    manual = [name for name, drive in drives.items() if drive.is_manual]
    if manual:
        yield f"what is moved only by hand has the speed 0: {listing(manual)}."

    misses = {
        name: abs(at - linkage.sketch[name]) for name, at in branch.at_sketch.items()
    }
    shifted = [name for name, miss in misses.items() if miss > PATH * linkage.size]
    if shifted:
        yield (
            f"a pin is drawn off its slot, so {listing(shifted)} start up to "
            f"{max(misses.values()):.3g} {drawing.units} from where they are drawn."
        )

    # The mode is taken from beside the sketch only if the sketch shows none.
    if branch.mode.at != branch.origin:
        yield (
            "it is drawn at a change point or a dead centre, from which it can move in "
            "two ways. Linkage may take the other; draw it a little way on to be sure."
        )

    inputs = branch.samples
    paths = {name: np.full(len(inputs), at) for name, at in linkage.fixed.items()}
    paths |= zip(branch.points, branch.solve(inputs)[:, 0], strict=True)
    kept = [slot for slot in drawing.slots if {slot.pin, *slot.ends} <= paths.keys()]
    overrun = [slot.pin for slot in kept if _overruns(slot, paths)]
    if overrun:
        yield (
            "slots have no ends here, and Linkage would stop where a pin passes one: "
            f"{listing(overrun)}."
        )


def _overruns(slot: Slot, paths: Mapping[str, Complexes]) -> bool:
    first, second = (paths[end] for end in slot.ends)
    with np.errstate(all="ignore"):
        # The chord runs from 0 to 1, and an arc bulges away from its centre.
        pin = (paths[slot.pin] - first) / (second - first)
    if slot.radius:
        return bool(np.any(np.sign(slot.radius) * pin.imag > STRAIGHT))
    return bool(np.any(np.abs(pin.real - 0.5) > 0.5 + STRAIGHT))
