"""STEP (AP214), by way of OpenCascade, which is an extra because it is large."""

from importlib.util import find_spec

from geomlink.drawing.plugin import InputError, Scene


def export(scene: Scene) -> bytes:
    if find_spec("OCP") is None:
        raise InputError(
            "STEP needs OpenCascade, which comes with the extra geomlink[solids]. "
            'In a clone of geomlink, run: pip install ".[solids]". '
            "3MF and STL work without it"
        )
    from .cascade import as_step

    return as_step(scene)
