"""The sections that beams and columns may take."""

from collections.abc import Sequence

from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.steel.bracing_table import BracingSettings
from quakesweep.errors import InputError
from quakesweep.sections import ISection, Section

Candidates = tuple[Section, ...]


def beam_candidates(inputs: FrameInputs) -> list[list[Candidates]]:
    """[floor - 1][bay]"""
    return _candidates(inputs, "beam", inputs.frame.beam_sections, len(inputs.frame.bays))


def column_candidates(inputs: FrameInputs) -> list[list[Candidates]]:
    """[storey - 1][line]"""
    return _candidates(inputs, "column", inputs.frame.column_sections, len(inputs.frame.bays) + 1)


def brace_candidates(inputs: FrameInputs) -> list[list[Candidates]]:
    """[storey - 1][place among the braced bays]"""
    storeys, places = inputs.frame.storeys, len(inputs.frame.braced)
    if inputs.design.method == "given":
        return _only(inputs.members.grid("braces", storeys, places))
    offered = inputs.members.offered("bracing.sections", inputs.table(BracingSettings).sections)
    return [[offered] * places] * storeys


def splitting_beam_candidates(inputs: FrameInputs) -> list[list[Candidates]]:
    """[storey - 1][place among the braced bays]"""
    frame = inputs.frame
    if inputs.design.method == "given" and inputs.members.splitting_beams:
        return _candidates(inputs, "splitting_beam", (), len(frame.braced))
    return [[row[bay] for bay in frame.braced] for row in beam_candidates(inputs)]


def _only(grid: Sequence[Sequence[Section]]) -> list[list[Candidates]]:
    return [[(section,) for section in row] for row in grid]


def i_section(section: Section, key: str = "members") -> ISection:
    if not isinstance(section, ISection):
        raise InputError(
            f"{key}: '{section.name}' is a tube, but the hinge laws of beams and columns are for "
            "I and H sections. Choose one of those."
        )
    return section


def _candidates(
    inputs: FrameInputs, kind: str, offered: Sequence[str], places: int
) -> list[list[Candidates]]:
    storeys = inputs.frame.storeys
    if inputs.design.method == "given":
        grid = inputs.members.grid(f"{kind}s", storeys, places)
        return [[(i_section(section, f"members.{kind}s"),) for section in row] for row in grid]
    ladder, key = inputs.members.ladder(f"{kind}_sections", offered), f"frame.{kind}_sections"
    for section in ladder:
        i_section(section, key)
    return [[ladder] * places] * storeys
