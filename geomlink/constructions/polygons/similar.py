"""The image of a link is similar to the link: Mehmke's theorem, in every order."""

from functools import partial

from geomlink.constructions.polygons.polygon import Polygon
from geomlink.constructions.polygons.workings import carried, in_proportion
from geomlink.constructions.sheet import NotApplicableError, Spot
from geomlink.constructions.sheet.moves import is_triangle
from geomlink.constructions.sheet.notation import free_label
from geomlink.geometry.tolerance import CLOSURE


def complete_link(polygon: Polygon) -> bool:
    """Add the image of a point whose link's turning is known."""
    for link, members in list(polygon.open_links.items()):
        known = [name for name in members if name in polygon.images]
        if not known:
            continue
        spin = polygon.spin(link)
        if len(known) == len(members) and spin is not None:
            del polygon.open_links[link]
            continue
        near = known[0]
        far = max(known, key=lambda name: abs(polygon.arm(near, name)))
        span = polygon.arm(near, far)
        if spin is None and abs(span) > CLOSURE * polygon.sheet.size:
            spin = polygon.relative(near, far) / span
            polygon.set_spin(link, spin)
        missing = [name for name in members if name not in known]
        if missing and spin is not None:
            name = missing[0]
            polygon.add(name, _image_on(polygon, link, spin, name, near, far))
            return True
    return False


def image_of(polygon: Polygon, link: str, place: complex) -> Spot:
    """The image of a further point of a link, in a polygon that is complete."""
    name = free_label(polygon.sheet, "Z")
    polygon.spots = {**polygon.spots, name: polygon.sheet.given(name, place)}
    members = polygon.links[link]
    near = members[0]
    far = max(members, key=lambda other: abs(polygon.arm(near, other)))
    image = _image_on(polygon, link, spin_of(polygon, link), name, near, far)
    polygon.add(name, image)
    return image


def spin_of(polygon: Polygon, link: str) -> complex:
    """The spin of a link, in a polygon that is complete."""
    spin = polygon.spin(link)
    if spin is None:
        raise NotApplicableError(f"the polygons do not show how {link} turns")
    return spin


def _image_on(
    polygon: Polygon, link: str, spin: complex, name: str, near: str, far: str
) -> Spot:
    sheet = polygon.sheet
    images = polygon.images
    label = polygon.label(name)
    base = images[near]
    span = polygon.arm(near, far)
    arm = polygon.arm(near, name)
    if not is_triangle(span, arm) or sheet.same(base, images[far]):
        how = "in proportion to the image of" if span else "from the known turning of"
        sheet.step(f"Lay off {label} from {base.label}, {how} {link}.")
        worked = partial(carried, polygon, link, near, name)
        if span:
            worked = partial(in_proportion, polygon, near, far, name)
        return polygon.laid(base, spin * arm, label, worked=worked)
    sheet.step(
        f"The image of {link} is similar to it: carry its angles at {near} and "
        f"{far} to find {label}."
    )
    side = polygon.along(near, far)
    image = sheet.line(base, images[far])
    first, second = (
        sheet.carry_angle((side, polygon.along(end, name)), image, images[end])
        for end in (near, far)
    )
    return polygon.image_at(first, second, label)
