"""The INNOSEIS buildings with brace and apex devices, and the SSCD's re-centring."""

import tempfile
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from quakesweep import Study, engine
from quakesweep.archetypes import FrameInputs, design_frame, expand_preset
from quakesweep.devices.base import INNOSEIS_NEW
from quakesweep.records import RecordSettings, load_suite
from quakesweep.units import G
from validation import Case, Plot, Row

PERIODS = {"inerd-u": 1.5, "cbf-mb": 1.111, "trsh": 2.21, "mssh": 2.05}
# Overstrength, ductility and their product.
_PUSHOVERS = {
    ("trsh", "modal"): (1.48, 2.02, 2.99),
    ("mssh", "modal"): (1.87, 1.69, 3.17),
    ("mssh", "uniform"): (1.97, 1.54, 3.03),
}


def design_period(device: str) -> float:
    tables = expand_preset({"frame": {"preset": f"innoseis-{device}"}})
    return design_frame(FrameInputs.model_validate(tables)).summary.design_period


def _buildings() -> Case:
    rows = [Row(f"{name}: T1", T1, design_period(name), "s", 0.1) for name, T1 in PERIODS.items()]
    study = {
        "sweep": {"frame.preset": ["innoseis-trsh", "innoseis-mssh"]},
        "bracing": {"buckling_factor": 0.5},
        "pushover": {"patterns": ["modal", "uniform"], "roof_drift": 0.03},
    }
    with tempfile.TemporaryDirectory() as folder:
        cube = Study.load(study).run(folder, workers=1).load()
    figure = Figure(figsize=(4.6, 3.4), layout="constrained")
    axes = figure.subplots()
    for (name, pattern), published in _PUSHOVERS.items():
        case = cube.sel(preset=f"innoseis-{name}", pattern=pattern)
        for key, value in zip(("overstrength", "ductility", "q_pushover"), published, strict=True):
            rows.append(Row(f"{name}, {pattern}: {key}", value, float(case[key])))
        curve = case["pushover_displacement"], 2 * case["pushover_shear"]
        axes.plot(*curve, label=f"{name}, {pattern}")
        if name == "trsh":
            rows.append(Row("trsh: peak base shear", 3072.2, float(curve[1].max()), "kN"))
            ultimate = 1e3 * float(case["ultimate_displacement"])
            rows.append(Row("trsh: ultimate roof displacement", 354, ultimate, "mm"))
    axes.set(xlabel="roof displacement (m)", ylabel="base shear of both frames (kN)")
    axes.legend(frameon=False)
    return Case(
        "Buildings with brace and apex devices",
        INNOSEIS_NEW,
        "The presets `innoseis-inerd-u`, `innoseis-cbf-mb`, `innoseis-trsh` and `innoseis-mssh`. "
        "Periods are those of the linear design model, as the source's are: for `cbf-mb` that is "
        "tension-only, and the nonlinear model, whose compressed braces work until they buckle, is "
        "stiffer. The pushovers are a comparison, not a check. The source prints neither device's "
        "ultimate deformation, and ductility follows from our assumed 50 and 40 mm. Its `trsh` "
        "building is a space frame whose peak shear is 1.5 times what the plates of its strongest "
        "storey can carry; our frame has half the building's mass but a quarter of its columns. "
        "The source takes the braces as elastic, so here they are held at mid-length: as pinned "
        "struts, those of the `mssh` building would buckle as the crescents yield.",
        rows,
        [Plot("pushover", "The two eight-storey buildings, with P-delta.", figure)],
    )


def shaken(device: str, count: int, pga: float = 0.36) -> list[engine.Response]:
    """One frame, with either device sized for the same base shear. `pga` is in g."""
    tables: dict[str, Any] = {
        "frame": {"archetype": "cbf-v", "base": "pinned"},
        "design": {"q": 3.0, "base_shear": 900.0},
        "device": {"type": device},
        "members": {"columns": "HEB240", "beams": "IPE360", "braces": "CHS193.7x8"},
    }
    inputs = FrameInputs.model_validate(tables)
    model = design_frame(inputs).model
    modes, settings = engine.modal_analysis(model), engine.SolverSettings()
    suite = load_suite(RecordSettings(count=count), ".", inputs.site)
    return [
        engine.time_history(
            model,
            modes,
            record,
            pga * G / np.abs(record.acceleration).max(),
            settings,
            engine.CollapseSettings(),
            histories=True,
        )
        for record in suite.records
    ]


def _recentring() -> Case:
    runs = {device: shaken(device, 12) for device in ("brb", "sscd")}
    figure = Figure(figsize=(4.6, 3.4), layout="constrained")
    axes, medians = figure.subplots(), {}
    for device, responses in runs.items():
        peak = 100 * np.array([response.peak_drift.max() for response in responses])
        left = 100 * np.array([response.residual_drift.max() for response in responses])
        axes.plot(peak, left, "o", label=device)
        medians[device] = np.median(peak), np.median(left), np.median(100 * left / peak)
    axes.set(xlabel="peak drift (%)", ylabel="residual drift (%)", xlim=0)
    axes.legend(frameon=False)
    figures = "; ".join(
        f"`{device}` {peak:.2f} % and {left:.3f} %" for device, (peak, left, _) in medians.items()
    )
    return Case(
        "Re-centring of the SSCD",
        INNOSEIS_NEW,
        "One four-storey chevron frame with either device, both sized for a base shear of 900 kN, "
        "under the first 12 far-field records scaled to a peak of 0.36 g. The medians of peak and "
        f"residual storey drift are: {figures}. The published ratio is for another building and "
        "other records, so it shows a trend only.",
        [Row("sscd: residual over peak drift", 2.0, float(medians["sscd"][2]), "%")],
        [Plot("residual", "Each record's largest storey drifts.", figure)],
    )


def run() -> Iterator[Case]:
    yield _buildings()
    yield _recentring()
