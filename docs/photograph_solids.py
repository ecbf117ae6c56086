"""Redraws pictures/solids.png from the STL that the first command of solids.md writes.

Run ``python docs/photograph_solids.py leg.stl docs/pictures/solids.png``, with the
extra ``test`` installed.
"""

import sys

import numpy as np
import trimesh
from matplotlib import colormaps
from PIL import Image
from scipy.ndimage import maximum_filter, minimum_filter
from scipy.spatial.transform import Rotation

PIXELS = 1800
"""On the longer side. The picture is then halved, which smooths its edges."""
MARGIN = 20
VIEW = Rotation.from_euler("yx", [-48, 18], degrees=True)
LIGHT = np.array([-0.45, 0.5, 0.74])


def fill(corners, depth):
    """The pixels at which a triangle is the nearest so far. Their depth is updated."""
    low, high = corners.min(axis=0).astype(int), corners.max(axis=0).astype(int) + 1
    x, y = (axis.ravel() for axis in np.mgrid[low[0] : high[0], low[1] : high[1]])
    frame = np.vstack([corners[:, :2].T, np.ones(3)])
    weights = np.linalg.solve(frame, np.array([x, y, np.ones_like(x)]))
    z = corners[:, 2] @ weights
    seen = (weights >= 0).all(axis=0) & (z > depth[y, x])
    depth[y[seen], x[seen]] = z[seen]
    return y[seen], x[seen]


def photograph(mesh):
    turned = VIEW.apply(np.array(mesh.vertices))
    low, size = turned.min(axis=0), np.ptp(turned, axis=0)
    scale = PIXELS / size[:2].max()
    shape = (size[1::-1] * scale).astype(int) + 2 * MARGIN
    depth, owner, image = np.zeros(shape), np.zeros(shape), np.ones((*shape, 3))

    for number, body in enumerate(mesh.split(), start=1):
        is_pin = body.extents[:2].max() < 0.06 * size.max()
        colour = (0.6, 0.6, 0.62) if is_pin else colormaps["Set3"](number % 8)[:3]
        normals = VIEW.apply(np.array(body.face_normals))
        for triangle, normal in zip(np.array(body.triangles), normals, strict=True):
            if normal[2] > 1e-6:
                pixels = fill((VIEW.apply(triangle) - low) * scale + MARGIN, depth)
                image[pixels] = np.multiply(colour, 0.7 + 0.3 * (normal @ LIGHT))
                owner[pixels] = number

    image[maximum_filter(owner, 3) > minimum_filter(owner, 3)] = 0.2
    return Image.fromarray((255 * image[::-1]).astype(np.uint8)).reduce(2)


if __name__ == "__main__":
    source, target = sys.argv[1:]
    photograph(trimesh.load_mesh(source)).quantize(128).save(target, optimize=True)
