"""The brace and apex devices in their frames."""

import numpy as np
import pytest
from pydantic import ValidationError

from quakesweep import engine
from quakesweep.archetypes import FrameInputs, design_frame
from quakesweep.engine.probes import inelastic_places, laws_of
from validation.cases import brace_device_frames

TYPES = ["brb", "cbf-mb", "inerd-pin", "inerd-u", "mssh", "sscd", "trsh", "generic-joint"]


def designed(device, **tables):
    tables = {"frame": {}, "design": {"method": "ec8"}, "device": device} | tables
    return design_frame(FrameInputs.model_validate(tables))


def first_yield(model, curve, places):
    """The first step in which one of `places` has left its elastic line."""
    steps = [len(curve.shear)]
    for element, part in places:
        name, stiffness = f"{element} {part}", laws_of(model.element[element])[part].stiffness
        elastic = curve.forces[name] / stiffness
        off = np.abs(curve.deformations[name] - elastic) > 0.05 * np.abs(elastic) + 1e-6
        steps += np.flatnonzero(off)[:1].tolist()
    return min(steps)


@pytest.mark.parametrize("name", TYPES)
def test_devices_yield_before_any_protected_member(name):
    frame = designed({"type": name})
    assert frame.summary.passed
    model, gauged = frame.model, {(gauge.element, gauge.part) for gauge in frame.model.gauges}
    curve = engine.pushover(model, "modal", engine.PushoverSettings(roof_drift=0.02, steps=80))
    protected = set(inelastic_places(model)) - gauged
    assert protected
    assert first_yield(model, curve, gauged) < first_yield(model, curve, protected)
    assert curve.shear.max() > frame.summary.design_base_shear


@pytest.mark.parametrize(("name", "published"), brace_device_frames.PERIODS.items())
def test_the_published_buildings_have_their_periods(name, published):
    assert brace_device_frames.design_period(name) == pytest.approx(published, rel=0.10)


def test_sscd_leaves_far_less_residual_drift_than_brb():
    brb, sscd = (
        sum(response.residual_drift.max() for response in brace_device_frames.shaken(name, 2))
        for name in ("brb", "sscd")
    )
    assert sscd < brb / 3


def test_a_tighter_drift_limit_is_met_by_larger_cores():
    loose, tight = (
        designed({"type": "brb"}, design={"method": "ec8", "drift_limit": limit}).summary
        for limit in (0.0075, 0.003)
    )
    assert tight.passed
    assert tight.devices[1].sizes["core_area_mm2"] > 1.3 * loose.devices[1].sizes["core_area_mm2"]


def test_sizes_by_storey_are_taken_as_given():
    summary = designed({"type": "trsh", "plates": [14, 13, 11, 7]}).summary
    assert [device.sizes["plates"] for device in summary.devices] == [14, 13, 11, 7]
    with pytest.raises(ValidationError, match="plates lists 2 storeys, but the frame has 4"):
        designed({"type": "trsh", "plates": [14, 12]})


def test_a_frame_that_cannot_host_a_device_names_those_that_can():
    with pytest.raises(ValidationError, match=r"no place for 'trsh'.*cbf-v"):
        designed({"type": "trsh"}, frame={"archetype": "mrf"})
