"""What an exporter may import, beside ``geomlink.drawing.items``.

The bundled exporters import nothing else. See docs/extending.md.
"""

from geomlink.drawing.scene.handout import Handout, Section
from geomlink.drawing.scene.markup import Markup, stage_script
from geomlink.drawing.scene.scene import Animation, Keyframe, Layout, Scene
from geomlink.errors import InputError, note
from geomlink.files.plain import printable

__all__ = [
    "Animation",
    "Handout",
    "InputError",
    "Keyframe",
    "Layout",
    "Markup",
    "Scene",
    "Section",
    "note",
    "printable",
    "stage_script",
]
