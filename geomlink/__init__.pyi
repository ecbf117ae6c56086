# The public names. Type checkers read this file, and so does __init__.py.
# "name as name" is how a stub exports a name (PEP 484).

from geomlink.analysis.curvature import Curvature as Curvature, curvature as curvature
from geomlink.analysis.hands import assembled as assembled
from geomlink.analysis.inputs import spread as spread
from geomlink.analysis.poles import (
    InstantCentre as InstantCentre,
    Poles as Poles,
    instant_centre as instant_centre,
)
from geomlink.analysis.reach.region import Reach as Reach, reach as reach
from geomlink.analysis.summary import Info as Info, info as info
from geomlink.analysis.tables.curvature import curvature_table as curvature_table
from geomlink.analysis.tables.table import Table as Table
from geomlink.checking.construction import (
    Construction as Construction,
    compare as compare,
    construct as construct,
)
from geomlink.checking.legible import legible_input as legible_input
from geomlink.checking.marking import Marking as Marking, mark as mark
from geomlink.checking.pencil import scatter as scatter
from geomlink.checking.sweep import Check as Check, check as check
from geomlink.constructions.sheet import (
    NotApplicableError as NotApplicableError,
    Sheet as Sheet,
    Working as Working,
)
from geomlink.document.writing import dumps as dumps, save as save
from geomlink.drawing.figures.construction import draw_construction as draw_construction
from geomlink.drawing.figures.designs import (
    draw_optimum as draw_optimum,
    draw_sweep as draw_sweep,
)
from geomlink.drawing.figures.mechanism import draw as draw
from geomlink.drawing.figures.parts import draw_parts as draw_parts
from geomlink.drawing.figures.reach import draw_reach as draw_reach
from geomlink.drawing.figures.simulation import draw_simulation as draw_simulation
from geomlink.drawing.figures.synthesis.draw import draw_synthesis as draw_synthesis
from geomlink.drawing.figures.worked.solution import draw_worked as draw_worked
from geomlink.drawing.scene.exporters import formats as formats
from geomlink.drawing.scene.page import Page as Page
from geomlink.drawing.scene.scene import Scene as Scene
from geomlink.dynamics.forces import Forces as Forces, forces as forces
from geomlink.dynamics.results.summary import (
    ForceSummary as ForceSummary,
    force_summary as force_summary,
)
from geomlink.dynamics.results.table import forces_table as forces_table
from geomlink.errors import (
    GeomlinkError as GeomlinkError,
    GeomlinkWarning as GeomlinkWarning,
    InputError as InputError,
    NoSolutionError as NoSolutionError,
)
from geomlink.kinematics.assemblies import (
    assemblies as assemblies,
    driven_from as driven_from,
)
from geomlink.kinematics.by_driver import posed as posed
from geomlink.kinematics.motion import Motion as Motion, solve as solve
from geomlink.loading import (
    lesson as lesson,
    load as load,
    loads as loads,
    templates as templates,
)
from geomlink.model.contacts import (
    Curve as Curve,
    Follower as Follower,
    Gears as Gears,
    Roll as Roll,
)
from geomlink.model.elements import (
    Driver as Driver,
    Force as Force,
    Friction as Friction,
    Mass as Mass,
    Move as Move,
    Offset as Offset,
    Slider as Slider,
    Spring as Spring,
    Torque as Torque,
)
from geomlink.model.mechanism import Mechanism as Mechanism
from geomlink.parts.kit import Kit as Kit, cut_parts as cut_parts
from geomlink.readers.sketch.sketch import import_sketch as import_sketch
from geomlink.saving import save_edited as save_edited
from geomlink.simulation.free import simulate as simulate
from geomlink.simulation.result import Impact as Impact, Simulation as Simulation
from geomlink.studies.optimum.optimize import optimize as optimize
from geomlink.studies.optimum.result import Optimum as Optimum
from geomlink.studies.sweeps.result import Sweep as Sweep
from geomlink.studies.sweeps.sweep import sweep as sweep
from geomlink.studies.tables import (
    motion_table as motion_table,
    motion_where as motion_where,
)
from geomlink.studies.tolerance.result import Tolerances as Tolerances
from geomlink.studies.tolerance.study import tolerance as tolerance
from geomlink.synthesis.balance.design import synth_balance as synth_balance
from geomlink.synthesis.cam.design import synth_cam as synth_cam
from geomlink.synthesis.cam.workings import cam_profile as cam_profile
from geomlink.synthesis.crane.constructed import synth_crane as synth_crane
from geomlink.synthesis.crane.outreach import synth_crane_for as synth_crane_for
from geomlink.synthesis.function.generator import synth_function as synth_function
from geomlink.synthesis.function.structural_error import (
    structural_error_table as structural_error_table,
)
from geomlink.synthesis.guidance.poses import synth_poses as synth_poses
from geomlink.synthesis.path.like.rotations import (
    linkage_from_rotations as linkage_from_rotations,
)
from geomlink.synthesis.path.search import synth_path as synth_path
from geomlink.synthesis.quick_return.design import (
    synth_quick_return as synth_quick_return,
)
from geomlink.synthesis.roberts import synth_cognates as synth_cognates
from geomlink.synthesis.solution import (
    Counterweight as Counterweight,
    Solution as Solution,
    Synthesis as Synthesis,
)
from geomlink.synthesis.walker.design import walker as walker
