"""The edges by which links touch: teeth, rims, cams and curved slots."""

from geomlink.geometry.tolerance import TOLERANCE
from geomlink.model import values
from geomlink.model.mechanism import Mechanism
from geomlink.parts.profiles.cams import add_cams
from geomlink.parts.profiles.crowding import spread_out
from geomlink.parts.profiles.gearing import add_gearing
from geomlink.parts.profiles.placing import Placing
from geomlink.parts.profiles.profile import Profile, Profiles

__all__ = ["Profile", "Profiles", "profiles_of"]

_USUAL_PIN = 0.02
"""In sizes."""


def profiles_of(
    mechanism: Mechanism,
    *,
    backlash: float = 0.0,
    pin: float | None = None,
    within: tuple[float, float] | None = None,
) -> Profiles:
    """The profiles of all gears, rolls, curves and followers, phased as sketched.

    ``backlash`` is the play of each mesh along its pitch circle, as a length. ``pin``
    is the width of a curved slot in which a bare pin runs. Racks, tracks, slots and
    faces serve the inputs ``within``, by default the working range.
    """
    size = mechanism.size
    backlash = values.bounded(backlash, "`backlash`", 0, size)
    pin = (
        _USUAL_PIN * size
        if pin is None
        else values.bounded(pin, "`pin`", TOLERANCE * size, size)
    )
    found = Profiles()
    if mechanism.gears or mechanism.rolls or mechanism.curves:
        placing = Placing(mechanism, within)
        add_gearing(placing, backlash, found)
        spread_out(placing, found)
        add_cams(placing, pin, found)
    return found
