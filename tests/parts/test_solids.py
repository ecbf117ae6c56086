"""A kit's solids, as other programs read them from the files."""

import json
import math
import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest
from manifold3d import Manifold, Mesh
from solid_readers import Step, is_valid, open_in_cad, read_3mf, read_stl

import geomlink

pytestmark = pytest.mark.filterwarnings("ignore::geomlink.GeomlinkWarning")
