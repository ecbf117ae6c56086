"""Readers of STEP, 3MF and STL that share no code with the exporters."""

import cmath
import io
import math
from collections import Counter

import lib3mf
import numpy as np
import trimesh
from steputils import p21


def read_stl(data):
    """The bodies, once vertices are welded and the triangles traced, as slicers do."""
    whole = trimesh.load_mesh(io.BytesIO(data), file_type="stl")
    return list(whole.split(only_watertight=False, repair=False))


def read_3mf(data):
    """By the 3MF Consortium's library, at its strictest. Meshes by name."""
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromBuffer(data)
    assert reader.GetWarningCount() == 0
    assert model.GetUnit() == lib3mf.ModelUnit.MilliMeter

    meshes = {}
    items = model.GetBuildItems()
    while items.MoveNext():
        body = model.GetMeshObjectByID(items.GetCurrent().GetObjectResourceID())
        assert body.IsManifoldAndOriented()
        vertices = np.array([vertex.Coordinates[:] for vertex in body.GetVertices()])
        faces = np.array([face.Indices[:] for face in body.GetTriangleIndices()])
        meshes[body.GetName()] = trimesh.Trimesh(vertices, faces, process=False)
    return meshes


class Step:
    """A STEP file of upright prisms, measured from its entities alone."""

    def __init__(self, data):
        self.file = p21.loads(data.decode("ascii"))
        self.instances = list(self.file)

    def all(self, kind):
        simple = filter(p21.is_simple_entity_instance, self.instances)
        return [each.entity.params for each in simple if each.entity.name == kind]

    def length_units(self):
        units = set()
        for each in filter(p21.is_complex_entity_instance, self.instances):
            parts = {entity.name: entity.params for entity in each.entities}
            if "LENGTH_UNIT" in parts:
                units.add(tuple(parts.get("SI_UNIT", ["other"])))
        return units

    def volumes(self):
        """By name: the flux of (0, 0, z), to which only level faces add."""
        volumes = {}
        for name, shell in self.all("MANIFOLD_SOLID_BREP"):
            edges = [use for face in self[shell][1] for use in self._edges(face)]
            # A closed shell runs along each edge once in each direction.
            assert Counter(edges) == Counter(
                (edge, way) for edge in dict(edges) for way in (True, False)
            )
            volumes[name] = sum(map(self._flux, self[shell][1]))
        return volumes

    def __getitem__(self, reference):
        return self.file[reference].entity.params

    def _kind(self, reference):
        return self.file[reference].entity.name

    def _edges(self, face):
        for bound in self[face][1]:
            _, loop, sense = self[bound]
            for use in self[loop][1]:
                *_, edge, forward = self[use]
                yield edge, forward == sense

    def _placement(self, shape):
        _, origin, axis, _ = self[self[shape][1]]
        x, y, z = self[origin][1]
        return complex(x, y), z, self[axis][1][2]

    def _flux(self, face):
        surface = self[face][2]
        assert self._kind(surface) in ("PLANE", "CYLINDRICAL_SURFACE")
        _, z, upward = self._placement(surface)
        if self._kind(surface) != "PLANE" or abs(upward) < 0.5:
            return 0
        edges = self._edges(face)
        return z * sum(self._area(edge) * (1 if way else -1) for edge, way in edges)

    def _area(self, edge):
        """Its share of a loop's signed area, by Green's theorem."""
        _, *ends, curve, sense = self[edge]
        a, b = (complex(*self[self[end][1]][1][:2]) for end in ends)
        area = (a.conjugate() * b).imag / 2
        if self._kind(curve) == "LINE":
            return area
        centre, _, upward = self._placement(curve)
        way = 1 if (upward > 0) == (sense == ".T.") else -1
        turn = way * cmath.phase((b - centre) / (a - centre)) % math.tau
        sweep = way * (math.tau if a == b else turn)
        return area + self[curve][2] ** 2 * (sweep - math.sin(sweep)) / 2


def open_in_cad(path):
    """Each part by name, as OpenCascade's importer finds it."""
    from OCP.STEPCAFControl import STEPCAFControl_Reader
    from OCP.TCollection import TCollection_ExtendedString
    from OCP.TDataStd import TDataStd_Name
    from OCP.TDF import TDF_ChildIterator
    from OCP.TDocStd import TDocStd_Document
    from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    assert STEPCAFControl_Reader().Perform(str(path), document)
    parts = {}
    labels = TDF_ChildIterator(XCAFDoc_DocumentTool.ShapesLabel_s(document.Main()))
    while labels.More():
        label, name = labels.Value(), TDataStd_Name()
        if XCAFDoc_ShapeTool.IsSimpleShape_s(label):
            label.FindAttribute(TDataStd_Name.GetID_s(), name)
            parts[name.Get().ToExtString()] = XCAFDoc_ShapeTool.GetShape_s(label)
        labels.Next()
    return parts


def is_valid(shape):
    from OCP.BRepCheck import BRepCheck_Analyzer
    from OCP.TopAbs import TopAbs_SOLID

    return shape.ShapeType() == TopAbs_SOLID and BRepCheck_Analyzer(shape).IsValid()
