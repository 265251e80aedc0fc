"""What a search for q found, in numbers, in words and in files."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import pandas as pd
import xarray as xr

from quakesweep.assessment import claims
from quakesweep.assessment.acceptance import FAIL, PASS, UNDECIDED
from quakesweep.assessment.bootstrap import Interval
from quakesweep.assessment.groups import SystemFactors
from quakesweep.assessment.tables import write_table, write_tables
from quakesweep.workflows.qfactor.bracket import bracket
from quakesweep.workflows.qfactor.criteria import Judgement
from quakesweep.workflows.qfactor.settings import FIGURE, QFactorSettings
from quakesweep.workflows.qfactor.survey import Survey, listed

Status = Literal["bracketed", "q-does-not-govern", "range-exhausted", "none-passes", "undecided"]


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
        passes, fails = self._bracket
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
        """As `q`, among the values tried, had the first failure of a component been collapse."""
        return bracket(self._first_failure_verdicts)[0] or None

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
        if self.standing.failed_checks:
            parts.append("The frames fail design checks.")
        parts += self.standing.of_device
        if self.standing.missing:
            parts.append("This is a screening, not a qualification.")
        return " ".join(parts)

    @property
    def _outcome(self) -> str:
        passes, fails = self._bracket
        if not self.survey.grid:
            return self.survey.ceiling
        if self.status == "bracketed":
            return f"q = {passes:g} passes and q = {fails:g} fails."
        if self.status == "none-passes":
            return f"No q can be stated: even q = {fails:g} fails."
        if self.status == "undecided":
            known = f" q = {passes:g} passes." if passes else ""
            known += f" q = {fails:g} fails." if fails < math.inf else ""
            return f"The runs do not decide q.{known}"
        if self._rests_on_reserve:
            return f"No limit on q was found at collapse: q = {passes:g} passes."
        return f"No limit on q was found: q = {passes:g} passes. {self.survey.ceiling}"

    @property
    def notes(self) -> list[str]:
        notes = [*self.standing.sentences, *self._first_failure_notes()]
        if self.interval and self.survey.grid:
            low, high = map(self._interval_end, self.interval)
            span = high if high.split()[0] == low or high == low else f"{low} to {high}"
            notes.append(
                f"{self.confidence * 100:g} % interval from the choice of records: {span}."
            )
        if trial := self.governing:
            is_group = trial.governing.startswith("group: ") and len(trial.margins) > 2
            member = f", where {trial.archetype} is the weakest" if is_group else ""
            notes.append(f"The least margin is that of {trial.governing}{member}.")
        if self.factors:
            _, overstrength, amplification, is_bound = self.factors
            omega = f"Omega_0 {'>' if is_bound else '='} {overstrength:.2f}"
            notes.append(f"At q = {self.q:g}, {omega} and Cd = {amplification:.3g}.")
        verdicts = {q: trial.verdict for q, trial in self.trials.items()}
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

    def _first_failure_notes(self) -> list[str]:
        verdicts, notes = self._first_failure_verdicts, []
        if any(verdicts.values()):
            each = [
                f"{verdict} at q = {q:g}"
                + ("" if math.isnan(m := self.trials[q].first_failure_margin) else f" ({m:.2f})")
                for q, verdict in verdicts.items()
                if verdict
            ]
            notes.append(f"At first failure, with the least margin: {', '.join(each)}.")
        if self._rests_on_reserve:
            if self.q_first_failure:
                notes.append(f"q = {self.q_first_failure:g} passes at first failure too.")
            notes.append(
                "The search brackets q at collapse alone. With qfactor.exhaustive = true it tries "
                "every step, and so brackets it at first failure too."
            )
            if self.status == "range-exhausted":
                notes.append("A higher q would test only what is left once components have broken.")
            elif self.status == "q-does-not-govern":
                notes.append(self.survey.ceiling)
        q = self.q or self.fails_at
        if q and (trial := self.trials[q]).causes:
            carried = trial.reserve.sentence if trial.reserve and not self._rests_on_reserve else ""
            notes.append(f"Causes of collapse at q = {q:g}: {trial.causes}. {carried}".strip())
        return notes

    def _interval_end(self, end: float) -> str:
        if end == 0:
            return f"below {self.survey.grid[0]:g}"
        return f"{end:g}" if end < math.inf else f"{self.survey.grid[-1]:g} or more"

    def __str__(self) -> str:
        title = f"{self.system}: " if self.system else ""
        return "\n  ".join([title + self.headline, *self.notes])

    def as_data(self) -> dict[str, Any]:
        ends = [end if 0 < end < math.inf else None for end in self.interval or ()]
        return {
            "system": self.system,
            "q": self.q,
            "fails_at": self.fails_at,
            "status": self.status,
            "interval": ends or None,
            "confidence": self.confidence,
            "governing_test": self.governing and self.governing.governing,
            "governing_archetype": self.governing and self.governing.archetype,
            "omega_0": self.factors and self.factors.overstrength,
            "cd": self.factors and self.factors.deflection_amplification,
            "is_qualification": bool(self.trials) and self.standing.is_qualification,
            "missing": list(self.standing.missing),
            "failed_checks": list(self.standing.failed_checks),
            "q_first_failure": self.q_first_failure,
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
    }


@dataclass(frozen=True, eq=False)
class QFactorResult:
    findings: tuple[Finding, ...]
    """One for each system."""
    cube: xr.Dataset
    """All trials, along the dimension `q`."""
    designs: pd.DataFrame
    """The frames of every q in the range, tried or not."""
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
