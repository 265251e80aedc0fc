"""What q does to the frames, from their designs and pushovers alone."""

import json
from collections.abc import Collection
from dataclasses import dataclass

import pandas as pd
import xarray as xr

from quakesweep.assessment import claims, grouping
from quakesweep.assessment.acceptance import modal

_SAME = 0.99  # a strength or a force that falls by less than this has not fallen
# The peak alone can mislead: a friction joint's comes from its bolts, long after it has slipped.
_STRENGTHS = ["peak_base_shear", "early_base_shear"]
_EARLY_ROOF_DRIFT = 0.02


@dataclass(frozen=True, eq=False)
class Survey:
    """The values of q that are worth an IDA."""

    grid: tuple[float, ...]
    ceiling: str
    """Why the grid ends where it does."""
    is_idle: bool
    """Whether it ends because a higher q gives no weaker frames."""
    notes: tuple[str, ...]
    strengths: pd.DataFrame
    """A row for each q, and columns for the strengths of each archetype."""

    def weaker_than_tried(self, tried: Collection[float], up_to: float) -> set[float]:
        """Values of q that give an archetype a weaker frame than any trial did, up to that q."""
        strengths = self.strengths.sort_index(ascending=False).loc[up_to:]
        unseen = strengths.min() < _SAME * strengths[strengths.index.isin(tried)].min()
        return {float(values.idxmin()) for _, values in strengths.loc[:, unseen].items()}


def design_table(cube: xr.Dataset) -> pd.DataFrame:
    """One row for each archetype and q. Equal frames of an archetype share a `design` number."""
    parts = []
    for q in cube["q"].values.tolist():
        frames = cube.sel(q=q, drop=True)
        summaries = [json.loads(text or "{}") for text in frames["design"].values.flat]
        # A frame that fails under gravity is a frame with no strength: it is tried, and fails.
        stands = ~frames.get("fails_under_gravity", xr.DataArray(False))
        columns = {
            "steel_mass": frames["steel_mass"],
            "design_base_shear": frames["design_base_shear"],
            "peak_base_shear": modal(frames, "peak_base_shear").where(stands, 0.0),
            "early_base_shear": _early_strength(frames).where(stands, 0.0),
            "q_pushover": modal(frames, "q_pushover"),
            "q_pushover_is_lower_bound": modal(frames, "ductility_is_lower_bound", False),
            "message": frames["case_message"] + frames["assessment_message"],
        }
        known = {
            "archetype": grouping.case_labels(frames),
            "q": q,
            "design": frames["model_digest"].values.ravel(),
            "governed_by": [summary.get("governed_by", "") for summary in summaries],
            "caveats": claims.check_caveats(frames),
        }
        parts.append(pd.DataFrame(known | {name: v.values.ravel() for name, v in columns.items()}))
    table = pd.concat(parts, ignore_index=True)
    digests = table["design"].where(table["design"] != "").groupby(table["archetype"])
    table["design"] = digests.transform(lambda digest: pd.factorize(digest)[0] + 1).astype(int)
    return table


def _early_strength(frames: xr.Dataset) -> xr.DataArray:
    """The largest base shear of the modal pushover up to a roof drift that design may reach."""
    if "pushover_shear" not in frames:
        return modal(frames, "peak_base_shear")
    moved = modal(frames, "pushover_displacement")
    is_early = moved <= _EARLY_ROOF_DRIFT * frames["storey_height"].sum("storey")
    return modal(frames, "pushover_shear").where(is_early).max("step")


def survey(designs: pd.DataFrame) -> Survey:
    """Leave out the values of q that give no frame, and those too high to weaken any."""
    missing = designs[designs["peak_base_shear"].isna()]
    usable = designs[~designs["q"].isin(missing["q"])]
    notes = [
        f"{name} has no frame at q = {listed(rows['q'].tolist())}: {rows['message'].iloc[0]}"
        for name, rows in missing.groupby("archetype", sort=False)
    ]
    strengths = usable.set_index(["q", "archetype"])[_STRENGTHS].unstack()
    if usable.empty:
        return Survey((), "No q gives a frame for every archetype.", False, tuple(notes), strengths)

    ends = {name: _idle_from(rows) for name, rows in usable.groupby("archetype", sort=False)}
    for name, rows in usable.groupby("archetype", sort=False):
        if reason := ends[name][1] or _other_rules(rows):
            notes.append(f"{name}: {reason}")
    highest = max(q for q, _ in ends.values())
    grid = tuple(sorted({q for q in usable["q"].tolist() if q <= highest}))
    if is_idle := all(reason for _, reason in ends.values()):
        ceiling = "A higher q gives no weaker frames, so these archetypes cannot test it."
    elif highest < designs["q"].max():
        ceiling = "No higher q gives a frame for every archetype."
    else:
        ceiling = "It is the highest value allowed: raise qfactor.highest to look further."
    return Survey(grid, ceiling, is_idle, tuple(notes), strengths)


def _idle_from(rows: pd.DataFrame) -> tuple[float, str]:
    """The q above which one archetype gets no weaker, and why; no reason while q still acts."""
    rows = rows.sort_values("q")
    last = rows.iloc[-1]
    is_weakest = _SAME * rows[_STRENGTHS] <= rows[_STRENGTHS].min()
    idle = rows[is_weakest.cummax().all(axis=1)]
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


def _other_rules(rows: pd.DataFrame) -> str:
    """Where rules other than strength size the members, though q may still size the devices."""
    by_strength = rows.loc[rows["governed_by"] == "strength", "q"]
    beyond = rows[rows["q"] > max(by_strength, default=0.0)]
    if beyond.empty:
        return ""
    rules = " or ".join(beyond["governed_by"].unique())
    return f"from q = {beyond['q'].min():g} on, the members are governed by {rules}, not strength."


def listed(values: list[float]) -> str:
    return ", ".join(f"{value:g}" for value in values)
