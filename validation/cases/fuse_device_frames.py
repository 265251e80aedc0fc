"""The INNOSEIS buildings with pin links and with bolted links, from their published sections."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from quakesweep import engine
from quakesweep.archetypes import DesignedFrame, FrameInputs, design_frame, expand_preset
from quakesweep.devices.base import INNOSEIS_NEW
from validation import Case, Plot, Row

_HEIGHT_MM = 4000
_LINK_LENGTH, _LINK_LIMIT = 0.9, 0.15
_TOP = "The top link, whose rotation depends most on the unprinted law and pattern of forces."


def published_frame(preset: str) -> DesignedFrame:
    return design_frame(FrameInputs.model_validate(expand_preset({"frame": {"preset": preset}})))


def _elastic_rows(
    frame: DesignedFrame, periods: tuple[float, ...], drifts: tuple[float, ...]
) -> Iterator[Row]:
    ours = engine.modal_analysis(frame.model).first_order_periods.tolist()
    for mode, period in enumerate(periods):
        yield Row(f"T{mode + 1}", period, ours[mode], unit="s", tolerance=0.10)
    for drift, storey in zip(drifts, frame.summary.storeys, strict=True):
        name = f"damage-limitation drift, storey {storey.storey}"
        yield Row(name, drift, storey.drift * _HEIGHT_MM, unit="mm", tolerance=0.10)


def pin_links() -> Case:
    frame = published_frame("innoseis-fuseis-pin-link")
    return Case(
        "Four storeys with FUSEIS pin links",
        INNOSEIS_NEW,
        "Preset `innoseis-fuseis-pin-link`. The bases are taken as pinned, since the ground storey "
        "has a ninth link. Its strong columns, which the "
        "source finds fully used, fail our checks: they could not carry all the pins once those "
        "have hardened.",
        list(_elastic_rows(frame, (1.07,), (17.8, 24.6, 27.7, 27.4))),
    )


def bolted_links() -> Case:
    frame = published_frame("innoseis-bolted-link")
    drifts = (7.2, 10.0, 12.6, 14.2, 15.5, 16.3, 17.0, 16.7)
    return Case(
        "Eight storeys with bolted links: the first design",
        INNOSEIS_NEW,
        "Preset `innoseis-bolted-link`, all of S355. The source found that it does not re-centre, "
        "and so does our estimate. Our beams are rigid within the columns, where the source has "
        "centre lines.",
        list(_elastic_rows(frame, (1.126, 0.385, 0.221), drifts)),
    )


def recentring() -> Case:
    model = published_frame("innoseis-bolted-link-s690").model
    push = engine.pushover(model, "modal")
    gauges = [gauge for gauge in model.gauges if gauge.part == "shear"]
    rotations = np.abs([push.deformations[gauge.name] for gauge in gauges]) / _LINK_LENGTH
    step = int(np.argmax(rotations.max(axis=0) >= _LINK_LIMIT))
    roof, at_limit = float(push.roof_displacement[step]), np.sort(rotations[:, step]).tolist()

    figure = Figure(figsize=(5, 3.2), layout="constrained")
    axes = figure.subplots()
    axes.plot(push.roof_displacement, push.shear, label="quakesweep")
    axes.axvline(0.48, color="black", linestyle=":", label="published: a link at 0.15 rad")
    axes.set(xlabel="roof displacement (m)", ylabel="base shear (kN)")
    axes.legend(loc="lower center")
    return Case(
        "Eight storeys with bolted links: the final design",
        INNOSEIS_NEW,
        "Preset `innoseis-bolted-link-s690`, pushed in its first mode until a link turns 0.15 rad. "
        "The source does not print the shape of its link law; ours is a straight line to 1.8 Vp.",
        [
            Row("roof displacement", 0.48, roof, unit="m", tolerance=0.10),
            Row("second largest link rotation", 0.149, at_limit[-2], unit="rad", tolerance=None),
            Row("least link rotation", 0.066, at_limit[0], unit="rad", tolerance=None, reason=_TOP),
        ],
        [Plot("bolted-link", "The drop is where the first link tears.", figure)],
    )


def run() -> Iterator[Case]:
    yield pin_links()
    yield bolted_links()
    yield recentring()
