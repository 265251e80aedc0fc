"""What a search for q found, in numbers, in words and in files."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

import pandas as pd
import xarray as xr

from quakesweep.assessment import claims
from quakesweep.assessment.acceptance import FAIL, PASS, UNDECIDED
from quakesweep.assessment.bootstrap import Interval
from quakesweep.assessment.groups import SystemFactors
from quakesweep.assessment.tables import write_table, write_tables
from quakesweep.study_file.tables.qfactor import FIGURE, QFactorSettings
from quakesweep.workflows.qfactor.bracket import bracket
from quakesweep.workflows.qfactor.criteria import INCOMPLETE, Judgement
from quakesweep.workflows.qfactor.ratings import Alternative, Suggestion
from quakesweep.workflows.qfactor.survey import Survey, listed

Status = Literal["bracketed", "q-does-not-govern", "range-exhausted", "none-passes", "undecided"]
_TESTED = ["archetype", "q", "q_tested", "elastic_base_shear", "peak_base_shear", "governed_by"]


class Recommendation(NamedTuple):
    """The q that the code or the device's source gives."""

    q: float
    by: str


@dataclass(frozen=True, eq=False)
class Finding:
    """The behaviour factor of one system."""

    system: str
    """Empty unless the study holds several."""
    trials: Mapping[float, Judgement]
    """By ascending q."""
    survey: Survey
    interval: Interval | None
    """An end that the trials do not reach is 0 or infinity."""
    confidence: float
    factors: SystemFactors | None
    remarks: tuple[str, ...] = ()
    first_failure_interval: Interval | None = None
    recommended: Recommendation | None = None
    suggested_ratings: Mapping[str, Suggestion] = field(default_factory=dict)
    alternatives: tuple[Alternative, ...] = ()

    @property
    def _bracket(self) -> tuple[float, float]:
        return bracket({q: trial.verdict for q, trial in self.trials.items()})

    @property
    def q(self) -> float | None:
        """The largest q that passes with no failing trial below it. Read `status` with it."""
        return self._bracket[0] or None

    @property
    def fails_at(self) -> float | None:
        return self._bracket[1] if self._bracket[1] < math.inf else None

    @property
    def status(self) -> Status:
        """Only under "bracketed" is `q` the system's limit; otherwise it is a lower bound."""
        return self._status(*self._bracket)

    def _status(self, passes: float, fails: float) -> Status:
        if not self.survey.grid or any(passes < q < fails for q in self.survey.grid):
            return "undecided"
        if not passes:
            return "none-passes"
        if fails < math.inf:
            return "bracketed"
        return "q-does-not-govern" if self.survey.is_idle else "range-exhausted"

    @property
    def governing(self) -> Judgement | None:
        """The first trial that fails or, without one, the last that passes."""
        return self.trials.get(self.fails_at or self.q or math.nan)

    @property
    def standing(self) -> claims.Standing:
        """Of the trials that the answer rests on."""
        ends = [self.trials[q] for q in (self.q, self.fails_at) if q]
        return claims.together(trial.standing for trial in ends or self.trials.values())

    @property
    def q_first_failure(self) -> float | None:
        """As `q`, had the first failure of a component been collapse."""
        return bracket(self._first_failure_verdicts)[0] or None

    @property
    def first_failure_fails_at(self) -> float | None:
        fails = bracket(self._first_failure_verdicts)[1]
        return fails if fails < math.inf else None

    @property
    def first_failure_status(self) -> Status | None:
        """None where the runs or the criterion have no such test."""
        verdicts = self._first_failure_verdicts
        return self._status(*bracket(verdicts)) if any(verdicts.values()) else None

    @property
    def tested(self) -> pd.DataFrame:
        """The frames at `q`, or else at the q that fails, with the q that each really tests.

        That is its elastic base shear over its peak strength.
        """
        designs = self.survey.designs
        frames = designs.loc[designs["q"] == (self.q or self.fails_at), _TESTED]
        return frames.assign(changed_by_q=~frames["archetype"].isin(self.survey.unchanged))

    @property
    def _first_failure_verdicts(self) -> dict[float, str]:
        return {q: trial.first_failure_verdict or "" for q, trial in self.trials.items()}

    @property
    def _rests_on_reserve(self) -> bool:
        """The q that passes is not shown to pass before components break."""
        return self._first_failure_verdicts.get(self.q or math.nan) in (FAIL, UNDECIDED)

    @property
    def headline(self) -> str:
        parts = [self._outcome]
        if self.q and self._rests_on_reserve:
            trial = self.trials[self.q]
            margin = trial.first_failure_margin
            figure = "" if math.isnan(margin) else f", where its least margin is {margin:.2f}"
            outcome = "fails" if trial.first_failure_verdict == FAIL else "is undecided"
            parts.append(f"But q = {self.q:g} {outcome} at first failure{figure}.")
            parts += [trial.reserve.sentence] if trial.reserve else []
        parts.append(self._first_failure_outcome)
        if advice := self.recommended:
            parts.append(f"The recommended q is {advice.q:.3g}, by {advice.by}.")
        if self.standing.is_bound:
            parts.append("The frames are designed for strength alone, so this is a lower bound.")
        elif self.standing.failed_checks:
            parts.append("The frames fail design checks.")
        parts += self.standing.of_device
        if self.standing.missing:
            parts.append("This is a screening, not a qualification.")
        return " ".join(filter(None, parts))

    @property
    def _outcome(self) -> str:
        passes, fails = self._bracket
        if not self.survey.grid:
            return self.survey.ceiling
        if self.status == "bracketed":
            return f"q = {passes:g} passes and q = {fails:g} fails."
        if self.status == "none-passes":
            return f"No q can be stated: even q = {fails:g} fails. {self.survey.floor}"
        if self.status == "undecided":
            known = f" q = {passes:g} passes." if passes else ""
            known += f" q = {fails:g} fails." if fails < math.inf else ""
            return f"The runs do not decide q.{known}"
        if self.survey.tests_nothing:
            return (
                "q was not tested: it never changed the frames, and that they pass says nothing "
                f"of it. {self.survey.ceiling}"
            )
        if self._rests_on_reserve:
            return f"No limit on q was found at collapse: q = {passes:g} passes."
        return f"No limit on q was found: q = {passes:g} passes. {self.survey.ceiling}"

    @property
    def _first_failure_outcome(self) -> str:
        passes, fails = limits = bracket(self._first_failure_verdicts)
        if not self.first_failure_status or not self.q or self.survey.tests_nothing:
            return ""
        if limits == self._bracket:
            return "The same holds at first failure."
        if self.first_failure_status == "none-passes":
            return f"At first failure even q = {fails:g} fails."
        known = [f"q = {passes:g} passes"] * bool(passes) + [f"q = {fails:g} fails"] * (
            fails < math.inf
        )
        return f"At first failure, {' and '.join(known)}." if known else ""

    @property
    def notes(self) -> list[str]:
        notes = [*self.standing.sentences]
        for interval, event in (
            (self.interval, ""),
            (self.first_failure_interval, " at first failure"),
        ):
            if interval and self.survey.grid and not self.survey.tests_nothing:
                notes.append(
                    f"{self.confidence * 100:g} % interval{event} from the choice of records: "
                    f"{self._span(interval)}."
                )
        notes += self._first_failure_notes()
        if trial := self.governing:
            is_group = trial.governing.startswith("group: ") and len(trial.margins) > 2
            member = f", where {trial.archetype} is the weakest" if is_group else ""
            notes.append(f"The least margin is that of {trial.governing}{member}.")
        if self.factors:
            _, overstrength, amplification, is_bound = self.factors
            omega = f"Omega_0 {'>' if is_bound else '='} {overstrength:.2f}"
            notes.append(f"At q = {self.q:g}, {omega} and Cd = {amplification:.3g}.")
        notes += [*self._tested_notes(), *self._rating_notes()]
        verdicts = {q: trial.verdict for q, trial in self.trials.items()}
        if partial := [q for q in verdicts if verdicts[q] == INCOMPLETE]:
            notes.append(f"At q = {listed(partial)}, only what the search needed was run.")
        if above := [q for q in verdicts if verdicts[q] == PASS and q > self._bracket[1]]:
            notes.append(
                f"q = {listed(above)} passes above a trial that fails, and so does not count."
            )
        if undecided := [q for q in verdicts if verdicts[q] == UNDECIDED]:
            notes.append(f"No verdict at q = {listed(undecided)}.")
        messages: dict[str, list[float]] = {}
        for q, judged in self.trials.items():
            messages.setdefault(judged.message, []).append(q)
        notes += [f"At q = {listed(qs)}: {text}" for text, qs in messages.items() if text]
        return [*notes, *self.survey.notes, *self.remarks]

    def _tested_notes(self) -> list[str]:
        frames = self.tested.dropna(subset="q_tested")
        if frames.empty:
            return []
        least, most = (frames.iloc[n] for n in frames["q_tested"].to_numpy().argsort()[[0, -1]])
        span = f"{least['q_tested']:.2g}"
        if len(frames) > 1:
            span += f" ({least['archetype']}) to {most['q_tested']:.2g} ({most['archetype']})"
        return [
            f"Designed with q = {least['q']:g}, the frames really test q = {span}: their elastic "
            "demand over their peak strength."
        ]

    def _rating_notes(self) -> list[str]:
        notes = []
        if self.suggested_ratings:
            each = (
                f"{name} = {s.rating} ({s.reason})" for name, s in self.suggested_ratings.items()
            )
            notes.append(f"The evidence suggests these ratings, to be reviewed: {'; '.join(each)}.")
        if self.alternatives and not self.survey.tests_nothing:
            others = (
                " and ".join(f"{name} = {rating}" for name, rating in changes.items())
                + f": {self._step(q)}"
                for changes, q in self.alternatives
            )
            notes.append(
                f"Under other ratings, q is estimated from the same runs as: {'; '.join(others)}. "
                "State them and run again to bracket it."
            )
        return notes

    def _first_failure_notes(self) -> list[str]:
        notes = []
        if self._rests_on_reserve:
            if self.status == "range-exhausted":
                notes.append("A higher q would test only what is left once components have broken.")
            elif self.status == "q-does-not-govern":
                notes.append(self.survey.ceiling)
        q = self.q or self.fails_at
        if q and (trial := self.trials[q]).causes:
            carried = trial.reserve.sentence if trial.reserve and not self._rests_on_reserve else ""
            notes.append(f"Causes of collapse at q = {q:g}: {trial.causes}. {carried}".strip())
        return notes

    def _span(self, interval: Interval) -> str:
        low, high = map(self._step, interval)
        return high if high.split()[0] == low or high == low else f"{low} to {high}"

    def _step(self, q: float) -> str:
        if q == 0:
            return f"below {self.survey.grid[0]:g}"
        return f"{q:g}" if q < math.inf else f"{self.survey.grid[-1]:g} or more"

    def __str__(self) -> str:
        title = f"{self.system}: " if self.system else ""
        return "\n  ".join([title + self.headline, *self.notes])

    def as_data(self) -> dict[str, Any]:
        def step(q: float) -> float | None:
            return q if 0 < q < math.inf else None

        return {
            "system": self.system,
            "q": self.q,
            "fails_at": self.fails_at,
            "status": self.status,
            "interval": self.interval and list(map(step, self.interval)),
            "confidence": self.confidence,
            "governing_test": self.governing and self.governing.governing,
            "governing_archetype": self.governing and self.governing.archetype,
            "omega_0": self.factors and self.factors.overstrength,
            "cd": self.factors and self.factors.deflection_amplification,
            "is_qualification": bool(self.trials) and self.standing.is_qualification,
            "missing": list(self.standing.missing),
            "failed_checks": list(self.standing.failed_checks),
            "q_first_failure": self.q_first_failure,
            "first_failure_fails_at": self.first_failure_fails_at,
            "first_failure_status": self.first_failure_status,
            "first_failure_interval": self.first_failure_interval
            and list(map(step, self.first_failure_interval)),
            "recommended_q": self.recommended and self.recommended.q,
            "recommended_by": self.recommended and self.recommended.by,
            "is_strength_only_bound": self.standing.is_bound,
            "frames": json.loads(self.tested.to_json(orient="records")),
            "suggested_ratings": {n: own._asdict() for n, own in self.suggested_ratings.items()},
            "other_ratings": [
                {"ratings": dict(changes), "q": step(q), "in_words": self._step(q)}
                for changes, q in self.alternatives
            ],
            "trials": [_trial_data(q, trial) for q, trial in self.trials.items()],
            "headline": self.headline,
            "notes": self.notes,
        }

    def margins(self) -> pd.DataFrame:
        """Every test's margin, with a row for each trial q."""
        return pd.DataFrame.from_dict({q: t.margins for q, t in self.trials.items()}, "index")

    def table(self) -> pd.DataFrame:
        """The margins, the least at first failure and the causes, between q and the verdict."""
        table = self.margins().rename_axis("q").reset_index()
        trials = self.trials.values()
        table["first failure"] = [trial.first_failure_margin for trial in trials]
        names = ("causes", "verdict", "caveats")
        texts = {name: [getattr(trial, name) for trial in trials] for name in names}
        return table.assign(q=[f"{q:g}" for q in self.trials], **texts)


def _trial_data(q: float, trial: Judgement) -> dict[str, Any]:
    def known(value: float) -> float | None:
        return float(value) if math.isfinite(value) else None

    return {
        "q": q,
        "verdict": trial.verdict,
        "caveats": trial.caveats,
        "margin": known(trial.margin),
        "first_failure_verdict": trial.first_failure_verdict or None,
        "first_failure_margin": known(trial.first_failure_margin),
        "causes": trial.causes,
        "broke_first": trial.reserve and trial.reserve.kind,
        "broke_first_share": trial.reserve and trial.reserve.times / trial.reserve.collapses,
        "carried_by": trial.reserve and trial.reserve.carrier,
        "collapse_over_first_failure": trial.reserve and known(trial.reserve.gain),
    }


@dataclass(frozen=True, eq=False)
class QFactorResult:
    findings: tuple[Finding, ...]
    """One for each system."""
    cube: xr.Dataset
    """All trials, along the dimension `q`."""
    designs: pd.DataFrame
    """The frames of every q in the range that was designed, tried or not."""
    settings: QFactorSettings

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))

    @property
    def has_failures(self) -> bool:
        """The search is undecided, or the solver failed in a run. A q that fails is a result."""
        undecided = any(finding.status == "undecided" for finding in self.findings)
        return undecided or (
            "solver_failures" in self.cube and bool(self.cube["solver_failures"].any())
        )

    def trials(self) -> pd.DataFrame:
        """One row for each system, trial q and test."""
        rows = [
            (
                *(finding.system, q, trial.verdict, test, margin, test == trial.governing),
                *(trial.first_failure_margins.get(test, math.nan), trial.causes, trial.caveats),
            )
            for finding in self.findings
            for q, trial in finding.trials.items()
            for test, margin in trial.margins.items()
        ]
        names = ["system", "q", "verdict", "test", "margin", "governs"]
        return pd.DataFrame(rows, columns=[*names, "first_failure_margin", "causes", "caveats"])

    def write(self, folder: Path) -> None:
        data = {
            "settings": self.settings.model_dump(mode="json"),
            "findings": [f.as_data() for f in self.findings],
        }
        (folder / "qfactor.json").write_text(json.dumps(data, indent=2) + "\n", encoding="utf-8")
        write_table(self.trials(), folder / "qfactor-trials")
        write_table(self.designs, folder / "qfactor-designs")
        if "acmr" in self.cube:
            write_tables(self.cube, folder)


def remove_answers(folder: Path) -> None:
    """An earlier search's answer must not lie beside the cube of one that was interrupted."""
    for stem in ("qfactor-trials", "qfactor-designs", "p695"):
        for suffix in (".csv", ".tex"):
            (folder / (stem + suffix)).unlink(missing_ok=True)
    for name in ("qfactor.json", FIGURE):
        (folder / name).unlink(missing_ok=True)
