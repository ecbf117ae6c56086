"""3MF, to its core specification: a named object for each solid, in millimetres."""

import io
import zipfile
from xml.etree.ElementTree import Element, SubElement, tostring

from geomlink.drawing.plugin import Scene, printable

from .meshes import Mesh, meshes_of

_PART = "3D/3dmodel.model"
_CORE = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02"
_MODEL = "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_CONTENT_TYPES = {
    "rels": "application/vnd.openxmlformats-package.relationships+xml",
    "model": "application/vnd.ms-package.3dmanufacturing-3dmodel+xml",
}


def export(scene: Scene) -> bytes:
    types = Element("Types", xmlns=f"{_PACKAGE}/content-types")
    for extension, kind in _CONTENT_TYPES.items():
        SubElement(types, "Default", Extension=extension, ContentType=kind)
    links = Element("Relationships", xmlns=f"{_PACKAGE}/relationships")
    SubElement(links, "Relationship", Id="model", Target=f"/{_PART}", Type=_MODEL)
    parts = {"[Content_Types].xml": types, "_rels/.rels": links, _PART: _model(scene)}

    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as package:
        for name, root in parts.items():
            text = tostring(root, encoding="UTF-8", xml_declaration=True)
            # A bare ZipInfo has a fixed date, so the same scene gives the same bytes.
            package.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def _model(scene: Scene) -> Element:
    model = Element("model", unit="millimeter", xmlns=_CORE)
    SubElement(model, "metadata", name="Title").text = printable(scene.title)
    SubElement(model, "metadata", name="Application").text = "geomlink"
    resources = SubElement(model, "resources")
    build = SubElement(model, "build")
    for number, mesh in enumerate(meshes_of(scene), start=1):
        name = printable(mesh.name)
        body = SubElement(resources, "object", id=str(number), name=name, type="model")
        body.append(_element(mesh))
        SubElement(build, "item", objectid=str(number))
    return model


def _element(mesh: Mesh) -> Element:
    element = Element("mesh")
    vertices = SubElement(element, "vertices")
    for x, y, z in mesh.vertices.astype(str).tolist():
        SubElement(vertices, "vertex", x=x, y=y, z=z)
    triangles = SubElement(element, "triangles")
    for a, b, c in mesh.triangles.tolist():
        SubElement(triangles, "triangle", v1=str(a), v2=str(b), v3=str(c))
    return element
