"""A scene's solids as one STEP assembly of named parts.

It is in millimetres whatever the scene's unit. CAD converts as it opens a file, and
OpenCascade 8 declares the inch without the type of measure that the standard needs.
"""

import io
import os
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from OCP.APIHeaderSection import APIHeaderSection_MakeHeader
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.StepBasic import StepBasic_Product
from OCP.STEPCAFControl import STEPCAFControl_Controller, STEPCAFControl_Writer
from OCP.StepData import StepData_StepModel
from OCP.StepRepr import StepRepr_NextAssemblyUsageOccurrence
from OCP.StepShape import StepShape_ManifoldSolidBrep
from OCP.TCollection import TCollection_ExtendedString, TCollection_HAsciiString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from geomlink.drawing.plugin import Scene, printable

from .shapes import shape_of

_SETTINGS = {
    "write.step.unit": "MM",
    # An edge's further curves, one in each of its faces, only swell the file.
    "write.surfacecurve.mode": "Off",
}

_TURN = threading.Lock()
"""OpenCascade's settings and standard output both belong to the whole process."""

_STANDARD_OUTPUT = 1


def as_step(scene: Scene) -> bytes:
    file = io.BytesIO()
    with _TURN, _silenced(), _own_settings():
        writer = STEPCAFControl_Writer()
        if not writer.Transfer(_assembly(scene)):
            raise RuntimeError("OpenCascade could not translate the solids")
        model = writer.ChangeWriter().Model()
        _set_header(model, scene.title)
        _label_entities(model)
        if writer.WriteStream(file) != IFSelect_RetDone:
            raise RuntimeError("OpenCascade could not write the solids")
    return file.getvalue()


def _assembly(scene: Scene) -> TDocStd_Document:
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    whole = shapes.NewShape()
    _name(whole, scene.title or "Assembly")
    for solid in scene.solids:
        part = shapes.AddShape(shape_of(solid.moved(scene.millimetres, 0j)), False)
        _name(part, solid.name)
        _name(shapes.AddComponent(whole, part, TopLoc_Location()), solid.name)
    shapes.UpdateAssemblies()
    return document


def _name(label: TDF_Label, name: str) -> None:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(_as_ascii(name)))


def _as_ascii(text: str) -> str:
    r"""With the escapes of ISO 10303-21, where OpenCascade would write raw UTF-8.

    A backslash gets one too, so that no name is taken for an escape.
    """

    def escaped(match: re.Match[str]) -> str:
        code = ord(match[0])
        digits = f"2\\{code:04X}" if code <= 0xFFFF else f"4\\{code:08X}"
        return f"\\X{digits}\\X0\\"

    return re.sub(r"[^ -~]|\\", escaped, printable(text))


def _set_header(model: StepData_StepModel, title: str) -> None:
    """With a fixed date, so that the same scene gives the same bytes."""
    header = APIHeaderSection_MakeHeader(model)
    header.SetName(TCollection_HAsciiString(_as_ascii(title)))
    header.SetTimeStamp(TCollection_HAsciiString("2000-01-01T00:00:00"))
    header.SetAuthorValue(1, TCollection_HAsciiString(""))
    header.SetOrganizationValue(1, TCollection_HAsciiString(""))
    header.SetOriginatingSystem(TCollection_HAsciiString("geomlink"))


def _label_entities(model: StepData_StepModel) -> None:
    name = None
    uses = count(1)
    for entity in map(model.Value, range(1, model.NbEntities() + 1)):
        if isinstance(entity, StepBasic_Product):
            name = entity.Name()
        elif isinstance(entity, StepShape_ManifoldSolidBrep):
            # Some programs show the body's name, not that of the product before it.
            entity.SetName(name)
        elif isinstance(entity, StepRepr_NextAssemblyUsageOccurrence):
            # OpenCascade counts on from the last file that it wrote.
            entity.SetId(TCollection_HAsciiString(str(next(uses))))


@contextmanager
def _own_settings() -> Iterator[None]:
    """They are put back, for a program that uses OpenCascade itself."""
    STEPCAFControl_Controller.Init_s()  # which defines them
    before = {key: Interface_Static.CVal_s(key) for key in _SETTINGS}
    for key, value in _SETTINGS.items():
        Interface_Static.SetCVal_s(key, value)
    try:
        yield
    finally:
        for key, value in before.items():
            Interface_Static.SetCVal_s(key, value)


@contextmanager
def _silenced() -> Iterator[None]:
    """OpenCascade prints from C++, past ``sys.stdout``, and would spoil any JSON."""
    with open(os.devnull, "wb") as nowhere:
        kept = os.dup(_STANDARD_OUTPUT)
        os.dup2(nowhere.fileno(), _STANDARD_OUTPUT)
        try:
            yield
        finally:
            os.dup2(kept, _STANDARD_OUTPUT)
            os.close(kept)
