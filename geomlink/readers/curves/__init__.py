"""The curve of a cam, a slot or a wanted path, from a table, a DXF or an SVG.

A drawing gives strands, which are chained into one curve. That is a list of runs: each
is the points of a smooth piece, and two points alone are a straight line.
"""

from geomlink.readers.curves.reading import read_curve
from geomlink.readers.curves.spacing import read_spaced

__all__ = ["read_curve", "read_spaced"]
