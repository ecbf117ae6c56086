"""A mechanism as a drawing keeps it: its file, and where its points were drawn."""

import json
from collections.abc import Mapping

from geomlink.errors import InputError
from geomlink.files import toml
from geomlink.model.mechanism import Mechanism
from geomlink.model.reading import loads
from geomlink.model.writing import dumps

_FORMAT = 1


def record_of(mechanism: Mechanism, pose: Mapping[str, complex], factor: float) -> str:
    """``factor`` is the drawing's number for a length of 1 in the mechanism."""
    drawn = {name: (at.real, at.imag) for name, at in pose.items()}
    return json.dumps({"format": _FORMAT, "mechanism": dumps(mechanism), "drawn": drawn, "factor": factor})


def read_record(text: str, source: str) -> tuple[Mechanism, dict[str, complex], float]:
    try:
        record = json.loads(text)
        if record["format"] != _FORMAT:
            raise InputError(f"{source}: a later geomlink drew this, and a later one can read it")
        mechanism = loads(toml.string(record["mechanism"], source), source=source)
        pose = {name: complex(*toml.pair(record["drawn"][name], source)) for name in mechanism.points}
        return mechanism, pose, toml.bounded(record["factor"], source, 1e-6, 1e6)
    except (json.JSONDecodeError, KeyError, TypeError, RecursionError):
        raise InputError(f"{source}: the mechanism that geomlink stored in it is damaged") from None
