"""A study's sweep and its cost, as text."""

from collections import defaultdict

from quakesweep.assessment.settings import BUILDING, GROUP
from quakesweep.report.progress import duration
from quakesweep.report.text_table import TextTable, counted
from quakesweep.study_file import StudyPlan
from quakesweep.study_file.naming import as_text
from quakesweep.workflows.estimate import Estimate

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


def groups_table(study: StudyPlan) -> TextTable:
    """The performance groups of `[archetype_space]`; no rows without one."""
    members = defaultdict(list)
    if GROUP in study.coordinates:
        groups = study.coordinates[GROUP].values
        for group, building in zip(groups, study.dimensions[BUILDING], strict=True):
            members[str(group)].append(str(building))
    rows = []
    for group, names in members.items():
        inputs = next(study.select({BUILDING: names[0]})).settings.inputs
        site, area = inputs.site, sum(inputs.frame.bays) * inputs.loads.tributary_width
        place = site.sdc or (f"{site.ag:g} g, " if site.ag else "") + f"ground {site.ground}"
        rows.append([group, ", ".join(names), place, f"{area:.0f}"])
    headers = ["Group", "Buildings, by storeys", "Site", "Floor per frame (m2)"]
    return TextTable("Performance groups", headers, rows)


def cost_lines(work: Estimate) -> list[str]:
    if not work.search:
        return _cost(work)
    return ["`run`:", *_cost(work), "`qfactor`, the whole search:", *_cost(work.search)]


def _cost(work: Estimate) -> list[str]:
    runs = f"about {counted(work.runs, 'run')}" if work.runs else "0 runs"
    hours = f"{work.core_hours:,.0f}" if work.core_hours >= 10 else f"{work.core_hours:.2g}"
    return [
        f"{counted(work.pushovers, 'pushover')} and {runs} (time histories)",
        f"About {hours} core-hours: {duration(3600 * work.core_hours)} on one core",
    ]


def _keys_along(dimension: str, study: StudyPlan) -> list[str]:
    beside = [name for name, other in study.coordinates.items() if other.dimension == dimension]
    return [study.keys[name] for name in (dimension, *beside) if name in study.keys]
