"""What the cube says of a case before any analysis: values by the names of its variables."""

from typing import Any

from quakesweep.codes import Site
from quakesweep.engine import SolverSettings, structures
from quakesweep.model.structure import Structure
from quakesweep.storage import Entry
from quakesweep.units import G


def structure_facts(structure: Structure, solver: SolverSettings) -> Entry:
    facts: dict[str, Any] = {
        "model_digest": structure.digest,
        "storey_height": structure.storey_heights,
        "floor_mass": structure.floor_masses,
        "damping_ratio": structure.damping_ratio,
    }
    if not structures.shortcuts(structure, solver):
        facts["shortcuts"] = "[]"
    if step := getattr(structure, "time_step", None):
        facts["time_step"] = step
    return facts


def design_facts(summary: Entry, site: Site) -> Entry:
    period = summary["code_period"]
    names = ("steel_mass", "design_base_shear", "seismic_weight", "added_damping", "code_period")
    facts = {name: summary[name] for name in names} | {
        "design_intensity": float(site.elastic(period)) / G,
        "mce_intensity": float(site.mce(period)) / G,
    }
    if summary["q"]:
        facts["design_q"] = summary["q"]
    if own := summary.get("own_model"):
        del facts["steel_mass"]
        facts |= {"three_d_factor": own["three_d_factor"], "responses": own["response_units"]}
        facts["hides_failures"] = not own["sees_failures"]
    return facts
