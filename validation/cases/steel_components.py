"""A beam, a column, a link, a panel zone and a brace in cyclic tests."""

import math

import numpy as np

from quakesweep.codes import en1993
from quakesweep.components import steel_hinges
from quakesweep.components.braces import Brace, brace_law
from quakesweep.components.panel_zones import PanelZone
from quakesweep.engine import exercise
from quakesweep.engine.rig import cyclic_test
from quakesweep.model import split_flexibility
from quakesweep.sections import ISection, Steel
from quakesweep.units import MM, MPA
from validation import Case, Plot, Row
from validation.cases import _rigs
from validation.cases._loops import Loops, history, loop_plot, loop_rows, specimen

_UNFITTED = (
    "The laws come from the specimen's dimensions and measured yield stress; none is fitted."
)


def _section(name, data, keys=("d_mm", "bf_mm", "tw_mm", "tf_mm"), radius=0.0):
    return ISection(name, *(data[key] * MM for key in keys), radius * MM)


def _steel(fy, modulus=200_000):
    return Steel("measured", fy * MPA, 1.25 * fy * MPA, modulus * MPA)


def beam():
    name = "beam-rbs-engelhardt2000-dbbw"
    data, test = specimen(name), history(name)
    section, steel = _section("W36x150", data, radius=19), _steel(data["fy_flange_MPa"])
    to_face = data["shear_span_to_column_face_mm"] * MM
    length = 2 * (to_face - data["rbs_centre_from_column_face_mm"] * MM)
    rigidity = steel.E * section.strong.inertia
    stiffness = split_flexibility(rigidity, length).hinge_stiffness
    law = steel_hinges.beam_hinge(
        section,
        steel,
        stiffness=stiffness,
        length=length,
        expected=1.0,
        reduced_modulus=data["rbs_Zx_mm3"] * MM**3,
    )
    # The record holds half of the beam's elastic rotation. Put the hinge's own in its place.
    whole = Loops(
        test.deformation + test.force * (1 / stiffness - to_face / (3 * rigidity)), test.force
    )
    test = Loops(
        test.deformation + test.force * (1 / stiffness - to_face / (6 * rigidity)), test.force
    )
    ours, other = (Loops(path.steps(), exercise(law, path.steps())) for path in (test, whole))
    square = (
        "The law has square corners, where the steel's are rounded after every reversal "
        "(the Bauschinger effect). Its regressions were made for strength and deterioration."
    )
    rows = [
        *loop_rows("Moment", test, ours, ("kNm", "kJ"), reasons=("", square)),
        Row("Energy, if the record holds all the elastic rotation", whole.work, other.work, "kJ"),
    ]
    return Case(
        "Reduced beam section",
        "Engelhardt et al. (2000), specimen DBBW, from the RESSLab hub's data",
        f"A W36x150 with half of its flanges cut away. {_UNFITTED} The record's elastic rotation "
        "is replaced by the hinge's, so that both follow the same plastic rotations.",
        rows,
        [Plot("beam", "The hinge of `rbs`.", loop_plot(test, {"ours": ours}, _ROTATION))],
    )


def column():
    name = "column-macrae1990-c8"
    data, test = specimen(name), history(name)
    section, steel = _section("250UC73", data, radius=10), _steel(data["fy_flange_MPa"])
    height = data["cantilever_length_mm"] * MM
    rig = _rigs.cantilever(section, steel, height, data["axial_load_kN"])
    ours = Loops(test.steps(), cyclic_test(rig, height * test.steps()) * height)
    reason = (
        "The law reduces the plastic moment for the axial load at the yield stress. Under this "
        "load the column shortens in every cycle and hardens throughout, which relieves the axial "
        "load ratio; the last row shows the effect. The law is conservative here, just beyond its "
        "range. Designed columns in the highest class stay below a ratio of 0.3."
    )
    hardened = _steel((data["fy_flange_MPa"] + data["fu_flange_MPa"]) / 2)
    flow = en1993.plastic_moment(section, hardened, data["axial_load_kN"])
    return Case(
        "Column under a high axial load",
        "MacRae, Carr and Walpole (1990), specimen C8, from the RESSLab hub's data",
        f"A 250UC73 cantilever at 0.76 of its squash load. {_UNFITTED}",
        [
            *loop_rows("Moment", test, ours, ("kNm", "kJ"), reasons=(reason, reason)),
            Row("Peak, against the plastic moment at (fy + fu) / 2", test.peak, flow, "kNm"),
        ],
        [Plot("column", "The column hinge.", loop_plot(test, {"ours": ours}, _ROTATION))],
    )


def link():
    name = "link-hjelmstad1983-3"
    data, test = specimen(name), history(name)
    section = _section("W18x40", data, radius=10)
    steel, length = _steel(data["fy_web_MPa"], data["E_web_MPa"]), data["link_length_mm"] * MM
    test = Loops(test.deformation * length, test.force)
    rows, ours = [], {}
    for law in ("richards-uang", "reluis"):
        rig = _rigs.link(section, steel, length, law)
        ours[law] = Loops(test.steps(), cyclic_test(rig, test.steps()))
        rows += loop_rows(f"`{law}`", test, ours[law])
    figure = loop_plot(test, ours, ("link rotation, rad", "shear, kN"), length)
    return Case(
        "Shear link",
        "Hjelmstad and Popov (1983), specimen 3, from the RESSLab hub's data",
        f"A stiffened W18x40, 711 mm long, with both choices of `links.hardening`. {_UNFITTED}",
        rows,
        [Plot("link", "The link, with each law of hardening.", figure)],
    )


def panel_zone():
    name = "panel-zone-krawinkler1971-b1"
    data, test = specimen(name), history(name)
    section = _section("W8x67", data, ("dc_mm", "bcf_mm", "tcw_mm", "tcf_mm"))
    law = PanelZone(section, _steel(data["fy_web_MPa"]), data["db_mm"] * MM).law
    ours = Loops(test.steps(), exercise(law, test.steps()))
    rows = [
        Row(
            "Krawinkler's stiffness",
            data["krawinkler1978_Ke_kN_per_rad"],
            law.stiffness,
            "kN/rad",
            0.02,
        ),
        Row("Krawinkler's yield shear", data["krawinkler1978_Vy_kN"], law.points[0][1], "kN", 0.02),
        Row(
            "Krawinkler's plastic shear", data["krawinkler1978_Vp_kN"], law.points[1][1], "kN", 0.02
        ),
        *loop_rows("Test", test, ours),
    ]
    figure = loop_plot(test, {"ours": ours}, ("distortion, rad", "shear, kN"))
    return Case(
        "Panel zone",
        "Krawinkler et al. (1971), specimen B1, from the RESSLab hub's data",
        f"The web of a W8x67 between W14x22 beams. {_UNFITTED}",
        rows,
        [Plot("panel-zone", "The flexible panel zone.", figure)],
    )


def _gusset_length(data, end):
    """From the work point to the end of the brace, as the data's source reads its geometry."""
    height, width, along_beam, along_column, lap, beam_depth, column_depth = (
        data[f"gusset{end}_{key}_mm"] for key in ("H", "W", "lb", "lc", "lbr", "eb", "ec")
    )
    angle = math.atan2(data["work_point_dy_mm"], data["work_point_dx_mm"])
    corner = math.hypot(width - along_beam, height - along_column) / 2
    reach = along_column * math.tan(angle) + corner / math.sin(angle)
    frame = column_depth / math.cos(angle) if width <= reach else beam_depth / math.sin(angle)
    return min(width, reach) / math.cos(angle) + frame / 2 - corner * math.tan(angle) - lap


def brace():
    name = "brace-w8x28-tcbf3"
    data, test = specimen(name), history(name, MM)
    length = math.hypot(data["work_point_dx_mm"], data["work_point_dy_mm"])
    member = Brace(
        ISection("W8x28", 204.7 * MM, 166 * MM, 7.24 * MM, 11.81 * MM, 10.2 * MM),
        _steel(data["fy_MPa"], data["E_MPa"]),
        length * MM,
        clear_ratio=1 - (_gusset_length(data, 1) + _gusset_length(data, 2)) / length,
    )
    path = test.steps()
    ours = {
        "fibre": Loops(path, cyclic_test(_rigs.fibre_brace(member), path)),
        "phenomenological": Loops(path, exercise(brace_law(member), path)),
    }
    stiff = (
        "The cheap law unloads from compression as stiffly as a straight bar, where the bowed "
        "brace is soft, and it outlasts the test's final pull, in which the specimen tore."
    )
    rows = []
    for model, loops in ours.items():
        rows += loop_rows(f"`{model}`", test, loops, reasons=("", stiff))
        buckling = -float(np.min(test.force)), -float(np.min(loops.force))
        rows.append(Row(f"`{model}`: buckling", *buckling, "kN", 0.15))
    figure = loop_plot(test, ours, ("elongation, mm", "force, kN"), MM)
    return Case(
        "Buckling brace",
        "Test TCBF3, from the NHERI SimCenter's Braced Frame Modeling examples",
        f"A W8x28 within a frame, taken to fracture, pinned at its gussets' ends. {_UNFITTED}",
        rows,
        [Plot("brace", "The two models of a brace.", figure)],
    )


_ROTATION = ("rotation, rad", "moment, kNm")


def run():
    return [beam(), column(), link(), panel_zone(), brace()]
