"""Binary STL, in millimetres. The format has no unit and no names."""

import numpy as np

from geomlink.drawing.plugin import Scene

from .meshes import meshes_of

_HEADER = b"geomlink, millimetres".ljust(80)
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def export(scene: Scene) -> bytes:
    meshes = meshes_of(scene)
    corners = np.concatenate([mesh.vertices[mesh.triangles] for mesh in meshes])
    a, b, c = corners.astype(float).transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)

    facets = np.zeros(len(corners), _FACET)
    facets["normal"] = normals / np.where(lengths > 0, lengths, 1)
    facets["corners"] = corners
    return _HEADER + len(facets).to_bytes(4, "little") + facets.tobytes()
