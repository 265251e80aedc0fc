"""Frames for tests, from the tables of a study file."""

from quakesweep.archetypes import FrameInputs, design_frame, expand_preset


def inputs(**tables):
    return FrameInputs.model_validate(expand_preset(tables))


def designed(archetype="mrf", storeys=4, frame=None, **tables):
    return design_frame(
        inputs(frame={"archetype": archetype, "storeys": storeys, **(frame or {})}, **tables)
    )


def section_of(frame, name):
    return next(member.section for member in frame.summary.members if member.name == name)


def checks(frame):
    return {check.name: check for check in frame.summary.checks}
