"""A kit's bodies, as the solids of a scene."""

from dataclasses import replace

from geomlink.drawing.items import Circle, Polyline, Prism, Solid
from geomlink.drawing.scene.scene import Scene
from geomlink.model.units import METRES
from geomlink.parts.outlines import Outline
from geomlink.parts.solids import Bodies, Slab


def with_solids(scene: Scene, bodies: Bodies, units: str) -> Scene:
    """The bodies are in ``units``, which need not be the scene's."""
    factor = METRES[units] / METRES[scene.units]
    solids = [Solid(name, tuple(map(_prism, slabs))) for name, slabs in bodies.items()]
    return replace(scene, solids=tuple(solid.moved(factor, 0j) for solid in solids))


def _prism(slab: Slab) -> Prism:
    holes = tuple(map(_loop, slab.holes))
    return Prism(_loop(slab.outline), holes, bottom=slab.bottom, top=slab.top)


def _loop(outline: Outline) -> Polyline | Circle:
    """Two half circles are one, so that CAD finds one face in a hole."""
    if outline.bulges == (1, 1):
        a, b = outline.points.tolist()
        return Circle((a + b) / 2, abs(b - a) / 2)
    return Polyline(outline.points, closed=True, bulges=outline.bulges)
