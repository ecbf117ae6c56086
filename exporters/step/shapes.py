"""Solids as OpenCascade's shapes, with planes and true cylinders for faces."""

from OCP.BRepAlgoAPI import BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeVertex,
)
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.GC import GC_MakeArcOfCircle
from OCP.gp import gp_Ax2, gp_Circ, gp_Dir, gp_Pln, gp_Pnt, gp_Vec
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS_Builder, TopoDS_Edge, TopoDS_Shape, TopoDS_Wire

from geomlink.drawing.items import Circle, Polyline, Prism, Solid

from ..sides import sides_of


def shape_of(solid: Solid) -> TopoDS_Shape:
    shape, *others = map(_prism, solid.prisms)
    if not others:
        return shape
    for other in others:
        shape = BRepAlgoAPI_Fuse(shape, other).Shape()
    # A union leaves seams where its prisms' faces run on into each other.
    seamless = ShapeUpgrade_UnifySameDomain(shape)
    seamless.Build()
    # It is also a compound, which would be written as an assembly of its own.
    pieces = TopExp_Explorer(seamless.Shape(), TopAbs_SOLID)
    first = pieces.Current()
    pieces.Next()
    return seamless.Shape() if pieces.More() else first


def _prism(prism: Prism) -> TopoDS_Shape:
    z = prism.bottom
    plane = gp_Pln(_point(0j, z), gp_Dir(0, 0, 1))
    face = BRepBuilderAPI_MakeFace(plane, _wire(prism.outline, z, is_hole=False), False)
    for hole in prism.holes:
        face.Add(_wire(hole, z, is_hole=True))
    return BRepPrimAPI_MakePrism(face.Face(), gp_Vec(0, 0, prism.top - z)).Shape()


def _wire(loop: Polyline | Circle, z: float, *, is_hole: bool) -> TopoDS_Wire:
    """The edges share their vertices, so that nothing has to search for them."""
    builder = TopoDS_Builder()
    wire = TopoDS_Wire()
    builder.MakeWire(wire)
    for edge in _edges(loop, z, is_hole=is_hole):
        builder.Add(wire, edge)
    wire.Closed(True)
    return wire


def _edges(loop: Polyline | Circle, z: float, *, is_hole: bool) -> list[TopoDS_Edge]:
    if isinstance(loop, Circle):
        axis = gp_Ax2(_point(loop.centre, z), gp_Dir(0, 0, -1 if is_hole else 1))
        return [BRepBuilderAPI_MakeEdge(gp_Circ(axis, loop.radius)).Edge()]

    sides = sides_of(loop, is_hole=is_hole)
    starts = [BRepBuilderAPI_MakeVertex(_point(s.start, z)).Vertex() for s in sides]
    edges = []
    for side, start, end in zip(sides, starts, starts[1:] + starts[:1], strict=True):
        if side.sweep:
            through = (_point(at, z) for at in (side.start, side.middle, side.end))
            arc = GC_MakeArcOfCircle(*through).Value()
            edges.append(BRepBuilderAPI_MakeEdge(arc, start, end).Edge())
        else:
            edges.append(BRepBuilderAPI_MakeEdge(start, end).Edge())
    return edges


def _point(at: complex, z: float) -> gp_Pnt:
    return gp_Pnt(at.real, at.imag, z)
