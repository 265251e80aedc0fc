"""The published frames of Maglio's thesis, as study tables."""

import tomllib
from typing import Any

from quakesweep.archetypes import DesignedFrame, FrameInputs, design_frame, expand_preset
from validation.case import ROOT

SOURCE = "M. Maglio, Design and assessment of MRFs and dual-CBFs equipped with FREEDAM connections"

FRAMES: dict[str, dict[str, Any]] = tomllib.loads(
    (ROOT / "validation/data/thesis-frames.toml").read_text("utf-8")
)

# The thesis prints the dampers of its worked examples only: tables 5.12, 5.34 and 5.35.
DAMPERS: dict[str, dict[str, Any]] = {
    "4st-dc3-mrf-x-freedam": {"slip_moments": [166.48, 146.86, 102.55, 61.14]},
    "4st-dc3-dual-x-freedam": {
        "slip_moments": [74.17, 71.61, 53.08, 36.19],
        "slip_forces": [180.95, 162.86, 126.67, 68.76],
    },
}


def build(tables: dict[str, Any]) -> DesignedFrame:
    return design_frame(FrameInputs.model_validate(expand_preset(tables)))


def to_design(name: str, direction: str = "x") -> dict[str, Any]:
    """The brief for one frame. Dual frames with dampers take the moment frame's q."""
    frame = FRAMES[name]
    design = {"method": "tpmc", "ductility_class": frame["ductility_class"]}
    if frame["device"] == "freedam":
        design["q"] = {"DC2": 3.5, "DC3": 6.5}[frame["ductility_class"]]
    return {
        "frame": {
            "preset": f"freedam-office-{direction}",
            "archetype": frame["archetype"],
            "storeys": frame["storeys"],
        },
        "device": {"type": frame["device"]},
        "design": design,
    }


def as_published(name: str) -> dict[str, Any]:
    frame, tables = FRAMES[name], to_design(name)
    # The worked dual example sizes its dampers for the base shear of the bare moment frame.
    sized_as = name.replace("dual", "mrf") if frame["device"] == "freedam" else name
    tables["design"] |= {
        "method": "given",
        "analysis": "lateral-force",
        "base_shear": FRAMES[sized_as]["base_shear"],
    }
    tables["members"] = {
        "beams": frame["beams"],
        "columns": frame["columns"],
        "braces": frame["braces"],
    }
    tables["device"] |= DAMPERS.get(name, {})
    tables["model"] = {"hinges": "thesis"}
    return tables
