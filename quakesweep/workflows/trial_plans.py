"""A study as the search for q runs it."""

from collections.abc import Sequence
from dataclasses import replace

from quakesweep.study_file import StudyPlan, load_study
from quakesweep.study_file.tables.ida import IdaSettings
from quakesweep.study_file.tables.qfactor import QFactorSettings


def refusal(plan: StudyPlan) -> str:
    """Why the study has no q to search for; empty if it has."""
    for key in plan.keys.values():
        if key.endswith(".q"):
            return (
                f"sweep: {key}: The search chooses q itself. Remove it from the sweep, and set "
                "lowest, highest and step in [qfactor]."
            )
    if plan.cases[0].settings.inputs.system.is_existing:
        return (
            "frame.archetype: An existing frame is not designed with a q, so there is none to "
            "search for. Use `quakesweep run`, which checks it by N2 and IDA."
        )
    return ""


def whole_trial_mode(plan: StudyPlan) -> str | None:
    """The IDA mode that every trial runs in; None if the search runs only what it needs."""
    ida, settings = plan.cases[0].settings.ida or IdaSettings(), plan.qfactor or QFactorSettings()
    if "mode" in ida.model_fields_set:
        return ida.mode
    if settings.criterion == "risk":
        # Life safety lies well below collapse, so it needs the whole curve.
        return "curves" if "life-safety" in settings.risk.limit_states else "capacity"
    is_by_record = ida.scaling == "record" or {"ida.scaling", "ida.mode"} & set(plan.keys.values())
    return "capacity" if is_by_record else None


def at_values(plan: StudyPlan, values: Sequence[float]) -> StudyPlan:
    """The study at these values of q, with the analyses that the search needs."""
    tables = {"p695": {}, "ida": {}, **plan.tables}
    tables["sweep"] = {**tables.get("sweep", {}), "design.q": list(values)}
    ida = plan.cases[0].settings.ida
    if ida is None or "mode" not in ida.model_fields_set:
        tables["ida"] = {**tables["ida"], "mode": whole_trial_mode(plan) or "p695"}
    derived = load_study(tables, plan.folder)
    return replace(derived, text=plan.text, digest=plan.digest, cluster=plan.cluster)
