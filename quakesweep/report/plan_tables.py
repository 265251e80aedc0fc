"""A study's sweep and its cost, as text."""

from quakesweep.report.progress import duration
from quakesweep.report.text_table import TextTable, counted
from quakesweep.workflows.estimate import Estimate
from quakesweep.workflows.study_file import StudyPlan
from quakesweep.workflows.study_file.naming import as_text

_MOST_LABELS = 8


def axes_table(study: StudyPlan) -> TextTable:
    rows = [
        [
            name,
            ", ".join(_keys_along(name, study)),
            str(len(labels)),
            " | ".join(map(as_text, labels[:_MOST_LABELS])) + " ..." * (len(labels) > _MOST_LABELS),
        ]
        for name, labels in study.dimensions.items()
    ]
    return TextTable("", ["Axis", "Keys", "Size", "Values"], rows)


def cost_lines(work: Estimate) -> list[str]:
    runs = f"about {counted(work.runs, 'run')}" if work.runs else "0 runs"
    hours = f"{work.core_hours:,.0f}" if work.core_hours >= 10 else f"{work.core_hours:.2g}"
    return [
        f"{counted(work.pushovers, 'pushover')} and {runs} (time histories)",
        f"About {hours} core-hours: {duration(3600 * work.core_hours)} on one core",
    ]


def _keys_along(dimension: str, study: StudyPlan) -> list[str]:
    beside = [name for name, other in study.coordinates.items() if other.dimension == dimension]
    return [study.keys[name] for name in (dimension, *beside) if name in study.keys]
