"""Small frames with the link, panel, splice and damper devices."""

import numpy as np

from quakesweep.archetypes import FrameInputs, design_frame, expand_preset
from quakesweep.model import Beam


def inputs(device, storeys=2, **tables):
    device = {"type": device} if isinstance(device, str) else device
    tables = {**tables, "device": device, "frame": {"storeys": storeys, **tables.get("frame", {})}}
    return FrameInputs.model_validate(expand_preset(tables))


def designed(device, storeys=2, **tables):
    return design_frame(inputs(device, storeys, **tables))


def first_yields(model, push):
    """The step at which a device first yields, and that at which anything else does."""
    watched, steps = {gauge.name for gauge in model.gauges}, {True: [np.inf], False: [np.inf]}
    for place, deformation in push.deformations.items():
        name, part = place.rsplit(" ", 1)
        element = model.element[name]
        if " strip " in name:
            yielded = deformation / model.length(element) > 0.002
        elif isinstance(element, Beam) and part == "shear":
            # Its gauge reads the link's bending too.
            yielded = np.abs(deformation) > 0.01 * model.length(element)
        else:
            law = element.hinges[part == "end"] if isinstance(element, Beam) else element.law
            yielded = np.abs(push.forces[place]) < 0.97 * law.stiffness * np.abs(deformation) - 1e-3
        steps[place in watched] += np.flatnonzero(yielded)[:1].tolist()
    return min(steps[True]), min(steps[False])
