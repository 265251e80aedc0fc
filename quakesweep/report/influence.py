"""Which assumed values move the ACMR most: in a study's own sweep, or when each is moved."""

import math
from typing import Any, NamedTuple

import xarray as xr

from quakesweep import devices
from quakesweep.assessment.case_inputs import from_json
from quakesweep.assessment.grouping import case_parameters, sampled_names
from quakesweep.report.cases import column
from quakesweep.report.text_table import TextTable, number, text_table
from quakesweep.settings import doubtful_origin, is_uncertain
from quakesweep.study_file import schema
from quakesweep.study_file.idle import alike_but_for
from quakesweep.study_file.naming import CASE, as_text
from quakesweep.workflows.sensitivity.probes import Basis
from quakesweep.workflows.sensitivity.ranking import Effect, Ranking, percent, shown


class Influence(NamedTuple):
    """Over the cases that differ in this key alone and lie furthest apart. NaN without two."""

    key: str
    ratio: float
    """The highest ACMR over the lowest."""
    acmrs: tuple[float, float]
    values: tuple[Any, Any]
    """Of the key, at those two."""
    changes_verdict: bool


def influences(cube: xr.Dataset) -> list[Influence]:
    """Largest first."""
    parameters = {name: v for name, v in case_parameters(cube).items() if name != CASE}
    sampled = sampled_names(cube)  # they vary together, and have their rank correlations
    if "acmr" not in cube or not parameters:
        return []
    uncertain, found = _uncertain_keys(cube), []
    acmrs, verdicts = column(cube, cube["acmr"]), column(cube, cube["verdict"])
    for name, values in parameters.items():
        key = cube[name].attrs.get("long_name")
        if key not in uncertain or name in sampled or len(set(map(str, values))) < 2:
            continue
        best = Influence(key, math.nan, (math.nan, math.nan), (None, None), False)
        changes = False
        for cases in alike_but_for([name], parameters):
            changes |= {"pass", "fail"} <= {verdicts[n] for n in cases}
            known = sorted((n for n in cases if acmrs[n] >= 0), key=acmrs.__getitem__)
            if known and str(values[low := known[0]]) != str(values[high := known[-1]]):
                ratio = acmrs[high] / acmrs[low] if acmrs[low] else math.inf
                if not ratio <= best.ratio:
                    ends = (acmrs[low], acmrs[high]), (values[low], values[high])
                    best = Influence(key, ratio, *ends, False)
        found.append(best._replace(changes_verdict=changes))
    return sorted(found, key=lambda one: 0.0 if math.isnan(one.ratio) else -one.ratio)


def influence_table(cube: xr.Dataset) -> TextTable:
    rows = []
    for one in influences(cube):
        if math.isnan(one.ratio):
            rows.append([one.key, "", "", "", "no two margins differ in this key alone"])
        else:
            values = " to ".join(map(_value, one.values))
            margins = " to ".join(map(number, one.acmrs))
            effect = f"+{one.ratio - 1:.0%}" if one.ratio < math.inf else ""
            rows.append(
                [one.key, values, margins, effect, "changes a verdict" * one.changes_verdict]
            )
    title = "Assumed values that the study varies, by their effect on the ACMR"
    return text_table(title, ["Key", "Values", "ACMR", "Effect", "Remark"], rows)


def ranking_table(ranking: Ranking) -> TextTable:
    """The keys that `quakesweep sensitivity` found to matter, or could not rule out."""
    rows = [
        [
            one.key,
            one.case * (len(ranking.cases) > 1),
            shown(one.value),
            *_ends(one),
            one.basis,
            f"{'Changes a verdict.' * one.changes_verdict} {one.remark}".strip(),
        ]
        for one in ranking.effects
        if one.effect != 0 or one.changes_verdict or one.remark or one.basis == Basis.SCREEN
    ]
    headers = ["Key", "Case", "In force", "Values", "ACMR", "Effect", "From", "Remark"]
    return text_table("Assumed values, by their effect on the ACMR", headers, rows)


def _ends(one: Effect) -> list[str]:
    if not one.effect > 0:
        return [", ".join(map(shown, one.values_tried)), "", "none" * (one.effect == 0)]
    values = f"{shown(one.value_at_lowest)} to {shown(one.value_at_highest)}"
    return [values, f"{one.acmr_lowest:.2f} to {one.acmr_highest:.2f}", percent(one.effect)]


def _value(value: Any) -> str:
    return "default" if str(value) in ("", "nan") else as_text(value)


def _uncertain_keys(cube: xr.Dataset) -> set[str]:
    """Those with an assumed or recalled default. A swept key is stated, so no case lists it."""
    tables = [*schema.TABLES.items()]
    tables += [(n, kind) for n in schema.DEVICE_TABLES for kind in devices.catalogue().values()]
    fields = [pair for name, table in tables for pair in schema.fields(table, f"{name}.")]
    keys = {key for key, field in fields if is_uncertain(field)}
    under_test = {key for key, field in fields if doubtful_origin(field)} - keys
    # A device of the user's own may not be loaded, but the cases that leave its key alone list it.
    listed: list[list[dict[str, Any]]] = from_json(cube, "assumptions", list, [])
    return (keys | {entry["key"] for entries in listed for entry in entries}) - under_test
