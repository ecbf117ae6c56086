"""The classical methods by name."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from geomlink.constructions import auxiliary, centrodes, polygons
from geomlink.constructions.acceleration_centre import acceleration_centre
from geomlink.constructions.bobillier import bobillier
from geomlink.constructions.hartmann import hartmann
from geomlink.constructions.inflection import inflection_circle
from geomlink.constructions.kennedy import instant_centres
from geomlink.constructions.parameters import determination_parameters
from geomlink.constructions.position import position
from geomlink.constructions.problem import Found, Problem
from geomlink.constructions.sheet import Sheet


@dataclass(frozen=True)
class Method:
    title: str
    works_on: Literal["linkage", "link", "point"]
    run: Callable[[Sheet, Problem], list[Found]]


METHODS = {
    "position": Method("Position by striking arcs", "linkage", position),
    "instant-centres": Method("Instant centres by Kennedy's theorem", "linkage", instant_centres),
    "velocity-polygon": Method("Velocity polygon", "linkage", polygons.velocity_polygon),
    "acceleration-polygon": Method("Acceleration polygon", "linkage", polygons.acceleration_polygon),
    "auxiliary-vertical-line": Method(
        "Inflection circle by auxiliary vertical lines", "link", auxiliary.auxiliary_vertical_line
    ),
    "determination-parameters": Method(
        "Inflection circle by determination parameters", "link", determination_parameters
    ),
    "bobillier": Method("Inflection circle by Bobillier's construction", "link", bobillier),
    "centrode-diameter": Method("Inflection circle from the centrodes", "link", centrodes.centrode_diameter),
    "auxiliary-circle": Method("Centre of curvature by the auxiliary circle", "point", auxiliary.auxiliary_circle),
    "inflection-circle": Method("Centre of curvature by the inflection circle", "point", inflection_circle),
    "savary": Method("Centre of curvature by Savary's construction", "point", centrodes.savary),
    "hartmann": Method("Centre of curvature by Hartmann's construction", "point", hartmann),
    "acceleration-centre": Method("Acceleration centre", "link", acceleration_centre),
}
