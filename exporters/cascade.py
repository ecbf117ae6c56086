"""Solids as OpenCascade's shapes, and those as STEP."""

import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from OCP.BRepAlgoAPI import BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeWire,
)
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.GC import GC_MakeArcOfCircle
from OCP.gp import gp_Ax2, gp_Circ, gp_Dir, gp_Pln, gp_Pnt, gp_Vec
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopoDS import TopoDS_Shape, TopoDS_Wire
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from geomlink.drawing.items import Circle, Polyline, Prism, Solid
from geomlink.drawing.plugin import Scene, printable

from .sides import sides_of


def as_step(scene: Scene) -> bytes:
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    for solid in scene.solids:
        label = shapes.AddShape(_shape(solid.moved(scene.millimetres, 0j)), False)
        name = TCollection_ExtendedString(printable(solid.name), True)
        TDataStd_Name.Set_s(label, name)
    file = io.BytesIO()
    with _silenced():
        writer = STEPCAFControl_Writer()
        writer.Transfer(document)
        writer.WriteStream(file)
    return re.sub(rb"\d{4}-\d\d-\d\dT[\d:]{8}", b"", file.getvalue(), count=1)


@contextmanager
def _silenced() -> Iterator[None]:
    sys.stdout.flush()
    kept = os.dup(1)
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


def _shape(solid: Solid) -> TopoDS_Shape:
    shape, *others = map(_prism, solid.prisms)
    if not others:
        return shape
    for other in others:
        shape = BRepAlgoAPI_Fuse(shape, other).Shape()
    # A union leaves seams where its prisms' faces run on into each other.
    seamless = ShapeUpgrade_UnifySameDomain(shape)
    seamless.Build()
    return seamless.Shape()


def _prism(prism: Prism) -> TopoDS_Shape:
    z = prism.bottom
    plane = gp_Pln(_point(0j, z), gp_Dir(0, 0, 1))
    face = BRepBuilderAPI_MakeFace(plane, _wire(prism.outline, z, is_hole=False), False)
    for hole in prism.holes:
        face.Add(_wire(hole, z, is_hole=True))
    return BRepPrimAPI_MakePrism(face.Face(), gp_Vec(0, 0, prism.top - z)).Shape()


def _wire(loop: Polyline | Circle, z: float, *, is_hole: bool) -> TopoDS_Wire:
    wire = BRepBuilderAPI_MakeWire()
    if isinstance(loop, Circle):
        axis = gp_Ax2(_point(loop.centre, z), gp_Dir(0, 0, -1 if is_hole else 1))
        wire.Add(BRepBuilderAPI_MakeEdge(gp_Circ(axis, loop.radius)).Edge())
        return wire.Wire()
    for side in sides_of(loop, is_hole=is_hole):
        start, end = _point(side.start, z), _point(side.end, z)
        if side.sweep:
            arc = GC_MakeArcOfCircle(start, _point(side.middle, z), end).Value()
            wire.Add(BRepBuilderAPI_MakeEdge(arc).Edge())
        else:
            wire.Add(BRepBuilderAPI_MakeEdge(start, end).Edge())
    return wire.Wire()


def _point(at: complex, z: float) -> gp_Pnt:
    return gp_Pnt(at.real, at.imag, z)
