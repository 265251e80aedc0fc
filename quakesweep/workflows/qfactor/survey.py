"""What q does to the frames, from their designs and pushovers alone."""

import json
from dataclasses import dataclass

import pandas as pd
import xarray as xr

from quakesweep.assessment import groups
from quakesweep.assessment.acceptance import modal

_SAME = 0.99  # a strength or a force that falls by less than this has not fallen


@dataclass(frozen=True)
class Survey:
    """The values of q that are worth an IDA."""

    grid: tuple[float, ...]
    ceiling: str
    """Why the grid ends where it does."""
    is_idle: bool
    """Whether it ends because a higher q gives no weaker frames."""
    notes: tuple[str, ...]


def design_table(cube: xr.Dataset) -> pd.DataFrame:
    """One row for each archetype and q. Equal frames of an archetype share a `design` number."""
    parts = []
    for q in cube["q"].values.tolist():
        frames = cube.sel(q=q, drop=True)
        summaries = [json.loads(text or "{}") for text in frames["design"].values.flat]
        columns = {
            "steel_mass": frames["steel_mass"],
            "design_base_shear": frames["design_base_shear"],
            "peak_base_shear": modal(frames, "peak_base_shear"),
            "q_pushover": modal(frames, "q_pushover"),
            "q_pushover_is_lower_bound": modal(frames, "ductility_is_lower_bound", False),
            "message": frames["case_message"] + frames["assessment_message"],
        }
        known = {
            "archetype": groups.case_labels(frames),
            "q": q,
            "design": frames["model_digest"].values.ravel(),
            "governed_by": [summary.get("governed_by", "") for summary in summaries],
        }
        parts.append(pd.DataFrame(known | {name: v.values.ravel() for name, v in columns.items()}))
    table = pd.concat(parts, ignore_index=True)
    digests = table["design"].where(table["design"] != "").groupby(table["archetype"])
    table["design"] = digests.transform(lambda digest: pd.factorize(digest)[0] + 1).astype(int)
    return table


def survey(designs: pd.DataFrame) -> Survey:
    """Leave out the values of q that give no frame, and those too high to weaken any."""
    missing = designs[designs["peak_base_shear"].isna()]
    usable = designs[~designs["q"].isin(missing["q"])]
    notes = [
        f"{name} has no frame at q = {listed(rows['q'].tolist())}: {rows['message'].iloc[0]}"
        for name, rows in missing.groupby("archetype", sort=False)
    ]
    if usable.empty:
        return Survey((), "No q gives a frame for every archetype.", False, tuple(notes))

    ends = {name: _idle_from(rows) for name, rows in usable.groupby("archetype", sort=False)}
    notes += [f"{name}: {reason}" for name, (_, reason) in ends.items() if reason]
    highest = max(q for q, _ in ends.values())
    grid = tuple(sorted({q for q in usable["q"].tolist() if q <= highest}))
    if is_idle := all(reason for _, reason in ends.values()):
        ceiling = "A higher q gives no weaker frames, so these archetypes cannot test it."
    elif highest < designs["q"].max():
        ceiling = "No higher q gives a frame for every archetype."
    else:
        ceiling = "It is the highest value allowed: raise qfactor.highest to look further."
    return Survey(grid, ceiling, is_idle, tuple(notes))


def _idle_from(rows: pd.DataFrame) -> tuple[float, str]:
    """The q above which one archetype gets no weaker, and why; no reason while q still acts."""
    rows = rows.sort_values("q")
    last = rows.iloc[-1]
    weakest = rows["peak_base_shear"].min()
    idle = rows[rows["q"] >= rows.loc[_SAME * rows["peak_base_shear"] <= weakest, "q"].min()]
    if len(idle) < 2:
        return float(last["q"]), ""
    if last["governed_by"] != "strength":
        cause = f"the design is governed by {last['governed_by']}"
    elif last["design_base_shear"] > _SAME * idle["design_base_shear"].iloc[-2]:
        cause = "the design base shear no longer falls"
    else:  # the next lighter section is merely some way off
        return float(last["q"]), ""
    start = float(idle["q"].iloc[0])
    effect = "changes" if idle["design"].nunique() == 1 else "weakens"
    return start, f"above q = {start:g}, q no longer {effect} the frame; {cause}."


def listed(values: list[float]) -> str:
    return ", ".join(f"{value:g}" for value in values)
