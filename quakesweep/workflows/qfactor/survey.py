"""What q does to the frames, from their designs and pushovers alone."""

import json
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep.assessment import claims, grouping
from quakesweep.assessment.acceptance import modal
from quakesweep.assessment.case_inputs import flat
from quakesweep.codes import Site
from quakesweep.study_file.tables.qfactor import thinned
from quakesweep.workflows.qfactor.obstacles import Obstacle, obstacle

_SAME = 0.99  # a strength or a force that falls by less than this has not fallen
# The peak alone can mislead: a friction joint's comes from its bolts, long after it has slipped.
_STRENGTHS = ["peak_base_shear", "early_base_shear"]
_EARLY_ROOF_DRIFT = 0.02
_FINE_RATIO = 1.1
_MOST_NAMES = 4


@dataclass(frozen=True, eq=False)
class Survey:
    """The values of q that are worth an IDA."""

    grid: tuple[float, ...]
    ceiling: str
    """Why the grid ends where it does, with the cure."""
    is_idle: bool
    """Whether it ends because a higher q gives no weaker frames."""
    notes: tuple[str, ...]
    designs: pd.DataFrame
    """Within the range. Equal frames of an archetype share a `design` number."""
    floor: str = ""
    """Whether a lower q can help."""
    unchanged: tuple[str, ...] = ()
    """The archetypes that are one and the same frame over the whole range."""
    near_ceiling: tuple[float, ...] = ()
    """Values not yet designed that may move the ceiling."""

    @property
    def tests_nothing(self) -> bool:
        return 0 < len(self.unchanged) == self.designs["archetype"].nunique()

    def weaker_than_tried(
        self, archetype: str, tried: Collection[float], up_to: float
    ) -> set[float]:
        """Values of q, up to that one, that give the archetype a weaker frame than any trial."""
        rows = self.designs[self.designs["archetype"] == archetype].set_index("q")
        rows = rows.loc[[q for q in rows.index[::-1] if q <= up_to and q in self.grid], _STRENGTHS]
        unseen = rows.min() < _SAME * rows[rows.index.isin(list(tried))].min()
        return {float(values.idxmin()) for _, values in rows.loc[:, unseen].items()}


def design_table(cube: xr.Dataset) -> pd.DataFrame:
    """One row for each archetype and q."""
    parts = []
    for q in cube["q"].values.tolist():
        frames = cube.sel(q=q, drop=True)
        summaries = [json.loads(text or "{}") for text in frames["design"].values.flat]
        # A frame that fails under gravity is a frame with no strength: it is tried, and fails.
        stands = ~frames.get("fails_under_gravity", xr.DataArray(False))
        peak = modal(frames, "peak_base_shear")
        columns = {
            "steel_mass": frames["steel_mass"],
            "design_base_shear": frames["design_base_shear"],
            "peak_base_shear": peak.where(stands, 0.0),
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
        table = pd.DataFrame(known | {name: v.values.ravel() for name, v in columns.items()})
        table["elastic_base_shear"] = _elastic_base_shears(frames)
        table["q_tested"] = table["elastic_base_shear"] / peak.where(peak > 0).values.ravel()
        table["device_utilisation"] = [
            max((device["utilisation"] for device in summary.get("devices", ())), default=np.nan)
            for summary in summaries
        ]
        parts.append(table)
    return pd.concat(parts, ignore_index=True)


def _elastic_base_shears(frames: xr.Dataset) -> list[float]:
    """Of the unreduced design spectrum, at the period that set the design forces.

    The mass is that of the first mode, or all of it under ASCE 7, as each code's q and R mean.
    """
    if "site_settings" not in frames:
        return [np.nan] * frames["case_status"].size
    masses, shape = frames["floor_mass"], frames["mode_shape"].isel(mode=0, drop=True)
    modal_mass = (masses * shape).sum("storey") ** 2
    mass = modal_mass.where(frames["sdc"] == "", masses.sum("storey"))
    cases = (
        flat(frames, v) for v in (frames["site_settings"], frames["design_force_period"], mass)
    )
    return [
        mass * Site.model_validate_json(site).elastic(period) if period > 0 else np.nan
        for site, period, mass in zip(*cases, strict=True)
    ]


def _early_strength(frames: xr.Dataset) -> xr.DataArray:
    """The largest base shear of the modal pushover up to a roof drift that design may reach."""
    if "pushover_shear" not in frames:
        return modal(frames, "peak_base_shear")
    moved = modal(frames, "pushover_displacement")
    is_early = moved <= _EARLY_ROOF_DRIFT * frames["storey_height"].sum("storey")
    return modal(frames, "pushover_shear").where(is_early).max("step")


def survey(designs: pd.DataFrame, steps: Sequence[float]) -> Survey:
    """Leave out the `steps` of q that give no frame, and those too high to weaken any.

    `designs` rise by q. They need not hold every step, and those beyond the range show what
    widening it would do.
    """
    inside = designs[designs["q"].isin(steps)].reset_index(drop=True)
    digests = inside["design"].where(inside["design"] != "").groupby(inside["archetype"])
    inside["design"] = digests.transform(lambda digest: pd.factorize(digest)[0] + 1).astype(int)
    missing = designs[designs["peak_base_shear"].isna()]
    usable = designs[~designs["q"].isin(missing["q"])]
    notes = _once_each(
        {
            str(name): f"no frame at q = {listed(rows['q'].tolist())}. {rows['message'].iloc[0]}"
            for name, rows in missing[missing["q"].isin(steps)].groupby("archetype", sort=False)
        }
    )
    grid = _with_frames(steps, designs["q"].unique().tolist(), set(missing["q"]))
    if not usable["q"].isin(steps).any():
        return Survey((), "No q gives a frame for every archetype.", False, tuple(notes), inside)

    by_name = {
        str(n): r for n, r in usable[usable["q"] >= steps[0]].groupby("archetype", sort=False)
    }
    ends = {name: _idle_from(rows, steps[-1]) for name, rows in by_name.items()}
    unchanged = tuple(name for name, rows in by_name.items() if _is_unchanged(rows, steps[-1]))
    reasons = {
        name: _in_words(rows[rows["q"] <= steps[-1]], *ends[name], name in unchanged)
        for name, rows in by_name.items()
    }
    notes += _once_each(reasons)
    cures = dict.fromkeys(why.cure for _, why in ends.values() if why)
    beyond = [q for q in usable["q"] if q > steps[-1]]
    if is_idle := all(why for _, why in ends.values()):
        grid = [q for q in grid if q <= max(start for start, _ in ends.values())]
        ceiling = "A higher q gives no weaker frames, so these archetypes cannot test it."
        ceiling = " ".join([ceiling, *cures])
    elif grid[-1] < steps[-1] or (not beyond and designs["q"].max() > steps[-1]):
        ceiling = "No higher q that was tried gives a frame for every archetype."
    elif beyond:
        ceiling = "It is the highest value allowed: raise qfactor.highest to look further."
    else:
        ceiling = "No higher q can be designed."
    if not is_idle and unchanged:
        notes += [f"To let q change them: {cure}" for cure in cures]
    floor = _floor(usable, grid[0], steps[0])
    near = _near(grid[-1], steps, designs["q"].unique().tolist())
    return Survey(tuple(grid), ceiling, is_idle, tuple(notes), inside, floor, unchanged, near)


def _with_frames(steps: Sequence[float], seen: list[float], lost: set[float]) -> list[float]:
    """A step that is not designed yet is given up only between two that gave no frames."""

    def neighbours(q: float) -> set[float]:
        below = max((x for x in seen if x <= q), default=q)
        return {below, min((x for x in seen if x >= q), default=q)}

    return [q for q in steps if not neighbours(q) <= lost]


def _near(top: float, steps: Sequence[float], seen: list[float]) -> tuple[float, ...]:
    """Finer steps in the gaps on both sides of the grid's end, unless that is the range's."""
    if top == steps[-1]:
        return ()
    below = max((q for q in seen if q < top), default=top)
    above = min((q for q in seen if q > top), default=top)
    finer = thinned([q for q in steps if below <= q <= above], _FINE_RATIO)
    return tuple(q for q in finer if q not in seen)


def _floor(usable: pd.DataFrame, first: float, lowest: float) -> str:
    if first > lowest or (lowest > 1 and usable["q"].min() == lowest):
        return "No lower q that was tried gives a frame for every archetype."
    strengths = usable.pivot(index="q", columns="archetype", values="peak_base_shear")
    if (_SAME * strengths.iloc[0] > strengths.loc[lowest]).any():
        return "A lower q gives stronger frames: lower qfactor.lowest to look there."
    return "No lower q gives stronger frames."


def _is_unchanged(rows: pd.DataFrame, highest: float) -> bool:
    inside = rows[rows["q"] <= highest]
    return len(inside) > 1 and inside["design"].nunique() == 1


def _idle_from(rows: pd.DataFrame, highest: float) -> tuple[float, Obstacle | None]:
    """The q above which one archetype gets no weaker, and why; no reason while q still acts."""
    is_weakest = _SAME * rows[_STRENGTHS] <= rows[_STRENGTHS].min()
    idle = rows[is_weakest.cummax().all(axis=1)]
    if len(idle) < 2 or idle["q"].iloc[0] > highest:
        return highest, None
    # The cause is that of the range, as far as the range shows it.
    shown = idle[idle["q"] <= max(highest, idle["q"].iloc[1])]
    has_least_force = (
        shown["design_base_shear"].iloc[-1] > _SAME * shown["design_base_shear"].iloc[-2]
    )
    last = shown.iloc[-1]
    why = obstacle(last["governed_by"], has_least_force, last["device_utilisation"])
    return float(idle["q"].iloc[0]), why


def _in_words(rows: pd.DataFrame, start: float, why: Obstacle | None, is_unchanged: bool) -> str:
    if is_unchanged:
        span = f"every q from {rows['q'].iloc[0]:g} to {rows['q'].iloc[-1]:g}"
        return f"one and the same frame at {span}, which tests nothing" + (
            f"; {why.cause}." if why else "."
        )
    if why and start < rows["q"].iloc[-1]:
        effect = "changes" if rows.loc[rows["q"] >= start, "design"].nunique() == 1 else "weakens"
        return f"above q = {start:g}, q no longer {effect} the frame; {why.cause}."
    # Rules other than strength may size the members, though q still sizes the devices.
    beyond = rows[rows["q"] > max(rows.loc[rows["governed_by"] == "strength", "q"], default=0.0)]
    if beyond.empty:
        return ""
    rules = " or ".join(beyond["governed_by"].unique())
    return f"from q = {beyond['q'].min():g} on, the members are governed by {rules}, not strength."


def _once_each(texts: Mapping[str, str]) -> list[str]:
    """Each text once, after the archetypes that it holds for."""
    owners = defaultdict(list)
    for name, text in texts.items():
        owners[text].append(name)
    return [f"{named(names)}: {text}" for text, names in owners.items() if text]


def named(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMES
    return "; ".join(names[:_MOST_NAMES]) + f" and {more} more" * (more > 0)


def listed(values: list[float]) -> str:
    return ", ".join(f"{value:g}" for value in values)
