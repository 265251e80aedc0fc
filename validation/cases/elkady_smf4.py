"""A four-storey special moment frame with reduced beam sections, entered through a study file."""

import tempfile
import tomllib
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from quakesweep import Study
from validation import Case, Plot, Row, shared

_INCH, _KIP, _KSI = 0.0254, 4.448222, 6.894757

# d, bf, tw, tf and the design k of the AISC shapes, in inches.
_SHAPES = {
    "W21x73": (21.2, 8.30, 0.455, 0.740, 1.24),
    "W21x57": (21.1, 6.56, 0.405, 0.650, 1.15),
    "W24x103": (24.5, 9.00, 0.550, 0.980, 1.48),
    "W24x62": (23.7, 7.04, 0.430, 0.590, 1.09),
}


def _in(values, unit):
    return [round(value * unit, 4) for value in values]


def study_file(data, half):
    """The authors' inputs in our units. `half` says which section a spliced storey takes."""
    length = sum(data["bays"]) * _INCH
    on_frame = 2 * (np.array(data["exterior_column_loads"]) + data["interior_column_loads"])
    floors = _KIP * (on_frame + data["leaning_loads"])
    # Any width will do: the loads per square metre follow from it.
    width = 20.0
    text = f"""
        [frame]
        archetype = "mrf"
        storey_height = {_in(data["storey_heights"], _INCH)}
        bays = {_in(data["bays"], _INCH)}
        steel = {{ fy_mpa = {data["fy"] * _KSI}, e_mpa = {data["E"] * _KSI} }}

        [device]
        type = "rbs"

        [loads]
        dead = {floors[:-1].mean() / (length * width)}
        roof_dead = {floors[-1] / (length * width)}
        live = 0
        roof_live = 0
        facade = 0
        tributary_width = {width}
        column_width = {width * _KIP * on_frame.sum() / floors.sum()}
        beam_width = 0
        floor_masses = {_in(data["floor_masses"], _KIP / _INCH)}

        [model]
        panel_zones = "flexible"
        doublers_mm = {_in([0, *data["interior_doublers"][:1] * 2, 0], 25.4)}

        [pushover]
        roof_drift = 0.05

        [members]
        beams = {data["beams"]}
        columns = {data[f"interior_columns_{half}"]}
    """
    for name, (depth, flange_width, web, flange, k) in _SHAPES.items():
        sizes = _in((depth, flange_width, web, flange, k - flange), 25.4)
        keys = ("depth_mm", "width_mm", "web_mm", "flange_mm", "root_radius_mm")
        text += f"\n[members.sections.{name}]\n"
        text += "".join(f"{key} = {size}\n" for key, size in zip(keys, sizes, strict=True))
    return text


def _run(data, half):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "smf4.toml")
        path.write_text(study_file(data, half), "utf-8")
        return Study.load(path).run(Path(folder, "out"), workers=1, progress=False).load().squeeze()


def run():
    data = tomllib.loads(shared("reference/frame-elkady-smf4.toml").read_text("utf-8"))
    theirs, height = data["calc"]["bare"], sum(data["storey_heights"]) * _INCH
    figure, rows = Figure(figsize=(5.5, 3.8), layout="constrained"), []
    panel = figure.subplots()
    panel.plot(
        theirs["roof_drift"],
        _in(theirs["base_shear"], _KIP),
        "o",
        color="0.4",
        label="authors' model",
    )
    for half, target in (("lower", 0.07), ("upper", None)):
        cube, label = _run(data, half), f"{data[f'interior_columns_{half}'][2]} in storey 3"
        shear, drift = cube["pushover_shear"].values, cube["pushover_displacement"].values / height
        period = float(cube["period"][0])
        spent = drift[np.nonzero(shear >= 0.8 * np.nanmax(shear))[0][-1]]
        rows += [
            Row(
                f"{label}: T1 under gravity",
                theirs["periods_after_gravity"][0],
                period,
                "s",
                target,
            ),
            Row(f"{label}: peak shear", theirs["v_max"] * _KIP, np.nanmax(shear), "kN", target),
            Row(f"{label}: roof drift at 80 % of it", theirs["roof_drift_at_80_percent"], spent),
        ]
        panel.plot(drift, shear, label=label)
    panel.set(xlabel="roof drift", ylabel="base shear, kN")
    panel.legend(frameon=False)
    yield Case(
        "A special moment frame with reduced beam sections",
        "Elkady and Lignos (2014, 2015), model SMF4B",
        """W shapes by their dimensions, `rbs` joints and flexible panel zones, in a study file. The
        published column holds results of the authors' own OpenSees model, run with bare beams and
        its column regressions. Their columns change section at the middle of storey 3, which a
        study file cannot say: the target is for the heavier section, and the lighter is beside it.
        Our members deform in shear; theirs do not.""",
        rows,
        [Plot("pushover", "First-mode pushover.", figure)],
    )
