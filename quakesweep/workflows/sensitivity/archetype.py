"""One archetype of the study, with every value to try on it and the runs to spend."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep.assessment import acceptance, brackets, groups
from quakesweep.assessment._arrays import unit_margin_intensity
from quakesweep.assessment.case_inputs import flat
from quakesweep.design import DesignSummary
from quakesweep.errors import InputError
from quakesweep.study_file import Case
from quakesweep.study_file.cases import Cases
from quakesweep.study_file.naming import as_text
from quakesweep.study_file.tables.sensitivity import SensitivitySettings
from quakesweep.workflows.sensitivity.moves import Move, moves
from quakesweep.workflows.sensitivity.probes import Basis, Probe
from quakesweep.workflows.sensitivity.ranking import Tried


def margins(cube: xr.Dataset) -> pd.DataFrame:
    """Each case's ACMR over the acceptable one, and the same of its group's mean."""
    table, frames = groups.cases(cube), groups.archetypes(cube)
    means = frames.groupby("group")[["least_acmr", "acceptable_group_acmr"]].mean()
    of_group = means["least_acmr"] / means["acceptable_group_acmr"]
    verdicts = groups.group_table(frames)["verdict"]
    return table.assign(
        own_margin=table["acmr"] / table["acceptable_acmr"],
        group_margin=table["group"].map(of_group),
        group_verdict=table["group"].map(verdicts),
        is_archetype=table["case"].isin(frames["case"]),
    )


def least_margin(row: pd.Series) -> float:
    return float(np.fmin(row["own_margin"], row["group_margin"]))


def governing(table: pd.DataFrame, count: int) -> list[int]:
    """From `margins`: the weakest case of each group, then the second weakest, and so on."""
    known = table[table["is_archetype"] & (table["acmr"] > 0)]
    known = known.sort_values("own_margin", kind="stable")
    known = known.assign(
        turn=known.groupby("group").cumcount(),
        least=known[["own_margin", "group_margin"]].min(axis=1),
    )
    return list(known.sort_values(["turn", "least"], kind="stable")["case"][:count])


@dataclass(eq=False)
class Variation:
    """One key at one other value."""

    move: Move
    value: Any
    probe: Probe | None
    remark: str = ""
    acmr_per_scale: float = math.nan
    acceptable: tuple[float, float] = (math.nan, math.nan)
    """For the archetype, and for its group."""


def read_preparation(variations: Sequence[Variation], cube: xr.Dataset) -> None:
    """All but the collapses, from the cube of the variations' designs and pushovers."""
    per_scale = cube["ssf"] * cube["set_intensity"] / unit_margin_intensity(cube)
    fell = cube.get("fails_under_gravity", xr.DataArray(False))
    names = ("case_message", "failed_checks", "acceptable_acmr", "acceptable_group_acmr")
    columns = (flat(cube, values) for values in (per_scale, fell, *map(cube.__getitem__, names)))
    for variation, factor, has_fallen, message, checks, for_one, for_group in zip(
        variations, *columns, strict=True
    ):
        variation.acmr_per_scale, variation.acceptable = factor, (for_one, for_group)
        variation.remark = f"The design fails these checks: {checks}." if checks else ""
        if has_fallen:
            variation.acmr_per_scale, message = 0.0, "The frame fails under gravity alone."
        if not variation.acmr_per_scale > 0:
            variation.probe, variation.remark = None, message or "The pushover gave no ductility."


@dataclass(eq=False)
class Archetype:
    label: str
    row: pd.Series
    """Of `margins`."""
    runs: int
    """Of its own IDA."""
    base: Probe
    changes: Mapping[str, Any]
    """What every variation states, so as to be assessed like the study."""
    moves: list[Move] = field(default_factory=list)
    variations: list[Variation] = field(default_factory=list)

    @classmethod
    def of(cls, case: Case, results: xr.Dataset, row: pd.Series) -> "Archetype":
        """`results` are the case's own."""
        member = results["in_suite"].values
        levels = brackets.set_levels(results)
        lower, upper = brackets.event_bracket(results, levels, brackets.classify(results))
        # Of a bracket that is open, the known end is the best guess.
        middle = brackets.middle(lower, upper).fillna(upper.where(upper < np.inf, lower))
        order = np.argsort(middle.values[member], kind="stable").tolist()
        start = float(results["s_ct"] / results["set_intensity"])
        dispersion = float(acceptance.stated_dispersion(results))
        changes = {"p695.modelling_dispersion": dispersion} if dispersion > 0 else {}
        runs = int((results["outcome"] != "").sum())
        return cls(case.label, row, runs, Probe(case, start, order), changes)

    def vary(self, cases: Cases, design: str, settings: SensitivitySettings) -> None:
        """Once `base` has its model."""
        case, summary = self.base.case, DesignSummary.model_validate_json(design)
        assert self.base.model is not None
        tables = cases.tables(dict(enumerate(case.index)))
        self.moves = list(moves(case.settings, tables, summary, self.base.model, settings))
        for move in self.moves:
            for value in move.others:
                try:
                    changed = cases.changed(case, {**self.changes, move.key: value})
                except InputError as error:
                    self.variations.append(Variation(move, value, None, f"Not allowed: {error}"))
                    continue
                label = f"{case.label}, {move.key} = {as_text(value)}"
                varied = Case((), label, changed)
                probe = Probe(varied, self.base.start, self.base.order)
                self.variations.append(Variation(move, value, probe))

    def share_probes(self) -> None:
        """Variations that collapse alike, or like the study's frame, need no runs of their own."""
        first: dict[Hashable, Probe] = {self.base.setup: self.base}
        for variation in self.variations:
            if probe := variation.probe:
                variation.probe = first.setdefault(probe.setup, probe)

    @property
    def probes(self) -> list[Probe]:
        """Those that need runs."""
        found = dict.fromkeys(variation.probe for variation in self.variations)
        return [probe for probe in found if probe and probe is not self.base]

    def tried(self) -> Iterator[Tried]:
        return map(self._tried, self.variations)

    def _tried(self, variation: Variation) -> Tried:
        probe, row, remark = variation.probe, self.row, variation.remark
        one = Tried(key=variation.move.key, case=self.label, value=variation.value, remark=remark)
        if variation.acmr_per_scale == 0:
            return replace(one, acmr=0.0, margin=0.0, basis=Basis.GRAVITY.value)
        if probe is None:
            return one
        if probe.scale is None:
            return replace(one, remark="The solver failed too often to find a margin.")
        if probe.found:
            lower, upper = probe.found
            if not lower or upper == math.inf:
                remark += " The margin is only a bound: the search found no other end."
            elif probe.is_in_doubt:
                remark += f" Solver failures leave the margin open by {upper / lower - 1:.0%}."
        acmr, (for_one, for_group) = variation.acmr_per_scale * probe.scale, variation.acceptable
        # The rest of the group is taken to move in the same proportion.
        in_group = row["group_margin"] * row["acceptable_group_acmr"] * acmr / row["acmr"]
        margin = float(np.fmin(acmr / for_one, in_group / for_group))
        return replace(
            one, acmr=acmr, margin=margin, basis=probe.basis.value, remark=remark.strip()
        )
