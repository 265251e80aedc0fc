"""From the trials of one system to its finding."""

from collections.abc import Iterator, Mapping

import pandas as pd
import xarray as xr

from quakesweep.assessment import grouping, groups
from quakesweep.assessment.anchor import anchors_differ
from quakesweep.assessment.bootstrap import Interval
from quakesweep.assessment.case_inputs import flat, from_json
from quakesweep.assessment.settings import GROUP
from quakesweep.study_file.tables.qfactor import QFactorSettings
from quakesweep.workflows.ida.trials import Event
from quakesweep.workflows.qfactor import ratings
from quakesweep.workflows.qfactor.bracket import bracket
from quakesweep.workflows.qfactor.criteria import Judgement
from quakesweep.workflows.qfactor.findings import Finding, Recommendation
from quakesweep.workflows.qfactor.reserve import code_limits
from quakesweep.workflows.qfactor.survey import Survey, named

_MOST_ANCHOR_REMARKS = 3


def conclude(
    name: str,
    cube: xr.Dataset,
    trials: Mapping[float, Judgement],
    survey: Survey,
    intervals: Mapping[Event, Interval],
    settings: QFactorSettings,
    remarks: tuple[str, ...],
) -> Finding:
    q, fails = bracket({q: trial.verdict for q, trial in trials.items()})
    factors, suggested, alternatives = None, {}, []
    if trials and settings.criterion == "p695":
        frames = cube.sel(q=q or min(fails, max(trials)), drop=True)
        factors = groups.system_factors(frames) if q else None
        remarks += (*_anchor_remarks(frames), *_domain_remarks(frames))
        suggested = ratings.suggest_ratings(frames)
        tables = {q: trial.frames for q, trial in trials.items() if trial.frames is not None}
        stated = grouping.shared_settings(frames)
        alternatives = list(ratings.alternatives(tables, survey.grid, stated, suggested))
    if q:
        remarks += tuple(code_limits(cube.sel(q=q, drop=True)))
    return Finding(
        name,
        trials,
        survey,
        intervals.get(Event.COLLAPSE),
        settings.bootstrap.confidence,
        factors,
        remarks,
        intervals.get(Event.FIRST_FAILURE),
        _recommendation(cube),
        suggested,
        tuple(alternatives),
    )


def _recommendation(cube: xr.Dataset) -> Recommendation | None:
    """The lowest, where the archetypes' differ."""
    found = from_json(
        cube, "design", lambda d: (d.get("recommended_q"), d.get("recommended_by")), None
    )
    return min((Recommendation(*own) for own in found if own and own[0]), default=None)


def _anchor_remarks(frames: xr.Dataset) -> Iterator[str]:
    """Both margins of the weakest archetypes whose anchor matters."""
    table = groups.archetypes(frames)
    table = table[anchors_differ(table["acmr_design_period"], table["acmr_code_period"])]
    for row in table.nsmallest(_MOST_ANCHOR_REMARKS, "acmr").itertuples():
        yield (
            f"At q = {row.design_q:g}, {row.archetype} has an ACMR of {row.acmr_design_period:.2f} "
            f"with the MCE read at its design period ({row.design_force_period:.2f} s), and "
            f"{row.acmr_code_period:.2f} at the code period ({row.code_period:.2f} s). The verdict "
            f"is that at {row.anchor_period:.2f} s."
        )
    if len(table) > _MOST_ANCHOR_REMARKS:
        yield f"The anchor matters to {len(table)} archetypes in all: p695.csv has both margins."


def _domain_remarks(frames: xr.Dataset) -> Iterator[str]:
    """An archetype space chooses its heights before the periods are known."""
    if GROUP not in frames.coords:
        return
    table = pd.DataFrame(
        {"name": grouping.case_labels(frames), "group": flat(frames, frames[GROUP])}
    )
    for domain, rows in table.groupby(pd.Series(grouping.period_domains(frames))):
        if strays := rows.loc[~rows["group"].str.endswith(str(domain)), "name"].tolist():
            yield (
                f"{named(strays)}: the design has a {domain}, unlike its group. Set "
                "archetype_space.short_storeys and long_storeys to suit this system."
            )
