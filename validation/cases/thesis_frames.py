"""The frames of Maglio's thesis: its worked examples, its sections, and our own designs."""

import csv
import statistics
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from quakesweep import engine, sections
from quakesweep.codes import en1993
from quakesweep.design import Tpmc
from validation import Case, Row
from validation.case import ROOT
from validation.cases._thesis import DAMPERS, FRAMES, SOURCE, as_published, build, to_design

_PUSH = engine.PushoverSettings(roof_drift=0.06, steps=120)
_UNKNOWN_DAMPERS = "The thesis does not print this frame's slip forces, which set its strength."


def run() -> Iterator[Case]:
    yield Case(
        "TPMC: the thesis's worked examples",
        SOURCE,
        "The four 4-storey DC3 frames with their printed sections, dampers and base shears. The "
        "plastic work comes from the archetypes and the column moments from the one TPMC. Where "
        "the printed value is in error, or is not printed, the recomputed one stands as published. "
        "The thesis leaves a storey's own braces out of its type 1 mechanism, which is safe; the "
        "rows marked 'without own brace work' follow it.",
        [row for name in FRAMES if name.startswith("4st-dc3") for row in worked_example(name)],
    )
    yield Case(
        "The thesis's 16 frames, with their published sections",
        SOURCE,
        'First-order period, and peak base shear under the modal pattern with `hinges = "thesis"`. '
        "The dampers are printed for the two 4-storey DC3 frames only. The others are sized as the "
        "worked examples are: for the base shear of the moment frame, even in a dual one. Sized "
        "for their own base shears, the three other dual frames with dampers come out 26 to 39 % "
        "too strong.",
        [row for name in FRAMES for row in published_frame(name)],
    )
    yield Case(
        "The thesis's frames, designed from scratch",
        SOURCE,
        "Steel mass of the X frames. All 32 frames, X and Y, pass every check. Our base shears "
        "keep the spectrum's lower bound and the higher modes, which the thesis leaves out.",
        list(own_designs()),
    )


def worked_example(name: str) -> Iterator[Row]:
    ours = _tpmc_numbers(name)
    with (ROOT / "validation/data/thesis-tpmc.csv").open(encoding="utf-8") as lines:
        rows = [row for row in csv.DictReader(list(lines)[1:]) if row["case"] == name]
    for row in rows:
        quantity, value = row["quantity"], float(row["value"])
        tolerance = 0.001 if "mrf" in name else 0.015
        if quantity.startswith(("slope", "alpha")):
            # These are printed with two decimals.
            ours[quantity] = round(ours[quantity], 2)
        label = f"{name}: {quantity.replace('_', ' ')}"
        label += "" if row["status"] == "printed" else f" ({row['status']})"
        unit = {"sl": "1/m", "su": "kNm"}.get(quantity[:2], "")
        reason = (
            "The thesis took other column depths for the beams' clear spans in this frame: its "
            "beam work is 0.3 to 2 % below ours."
        )
        yield Row(label, value, ours[quantity], unit, tolerance, reason)


def _tpmc_numbers(name: str) -> dict[str, float]:
    frame = build(as_published(name))
    model, summary = frame.model, frame.summary.tpmc
    assert summary
    levels = np.array(model.levels)
    shares = levels * [floor.mass for floor in model.floors]
    tpmc = Tpmc(
        levels,
        FRAMES[name]["base_shear"] * shares / shares.sum(),
        np.array([floor.p_delta_load for floor in model.floors]),
        np.array(summary.floor_work),
        np.array(summary.storey_work),
        summary.design_displacement,
    )
    lumped = replace(
        tpmc, floor_work=tpmc.floor_work + tpmc.storey_work, storey_work=0 * tpmc.storey_work
    )
    # The thesis does not reduce the columns' moments for their axial force.
    columns = [m.section for m in frame.summary.members if m.kind == "column" and m.storey == 1]
    provided = sum(
        en1993.plastic_moment(sections.section(column), sections.steel("S355"), 0.0, axis)
        for column, axis in zip(columns, ["strong"] * 4 + ["weak"], strict=True)
    )
    intercept = tpmc.global_multiplier(provided)
    required, without_own = tpmc.required_moments(provided), lumped.required_moments(provided)
    numbers = {
        "sumMc1_provided": provided,
        "sumMc1_required": without_own[0, 0],
        "sumMc1_required_with_brace_work": required[0, 0],
        "alpha0_global": intercept,
        "alpha_global_at_du": intercept - tpmc.global_slope * tpmc.design_displacement,
    }
    for (kind, storey), slope in np.ndenumerate(tpmc.slopes):
        place = f"type{kind + 1}_storey{storey + 1}"
        numbers[f"slope_{place}"] = slope
        numbers[f"sumMc_{place}"] = required[kind, storey]
        numbers[f"sumMc_{place}_without_own_brace_work"] = without_own[kind, storey]
    return {quantity: float(value) for quantity, value in numbers.items()}


def published_frame(name: str) -> Iterator[Row]:
    published, model = FRAMES[name], build(as_published(name)).model
    period = float(engine.modal_analysis(model).first_order_periods[0])
    reason = (
        "The published mode shape implies 10 to 12 % more mass than the thesis states, which "
        "lengthens its period by 5 to 6 %."
        if name.startswith("8st-dc3-dual")
        else ""
    )
    yield Row(f"{name}: T1", published["period"], period, "s", 0.08, reason)
    curve = engine.pushover(model, "modal", _PUSH)
    unknown = published["device"] == "freedam" and name not in DAMPERS
    reason = _UNKNOWN_DAMPERS if unknown else ""
    if curve.message.startswith("brace") and "compression" in curve.message:
        reason += " Our curve ends where a brace buckles: the thesis checks them for yielding only."
    peak = float(curve.shear.max())
    yield Row(f"{name}: peak shear", published["peak_shear_modal"], peak, "kN", 0.15, reason)


def own_designs() -> Iterator[Row]:
    ratios = []
    for name, published in FRAMES.items():
        along_x, along_y = (build(to_design(name, direction)).summary for direction in "xy")
        assert along_x.passed and along_y.passed, name
        reason = ""
        if published["archetype"] == "dual" and published["device"] == "haunched":
            reason = (
                "The thesis under-designs: it checks its braces for yielding only, under the "
                "moment frame's base shear, and not the beam under their unbalanced force."
            )
        row = Row(name, published["steel_mass"], along_x.steel_mass, "t", reason=reason)
        ratios.append(row.ratio)
        yield row
    yield Row("median of the ratios", 1.0, statistics.median(ratios), tolerance=0.05)
