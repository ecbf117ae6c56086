"""STEP (AP214), by way of OpenCascade, which is an extra because it is large.

``shapes`` builds the solids, and ``document`` names and writes them.
"""

from importlib.util import find_spec

from geomlink.drawing.plugin import InputError, Scene


def export(scene: Scene) -> bytes:
    if find_spec("OCP") is None:
        raise InputError(
            "STEP needs OpenCascade, which comes with the extra geomlink[solids]. "
            'In your clone of geomlink, run: pip install ".[solids]". '
            "3MF and STL work without it"
        )
    from .document import as_step

    return as_step(scene)
