"""The `records` commands: one file's facts, and a study's suite against its spectrum."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from quakesweep.cli.options import CaseChoice, StudyFile, chosen_labels
from quakesweep.errors import InputError
from quakesweep.report.text_table import text_table
from quakesweep.units import G

if TYPE_CHECKING:
    from quakesweep.records import Compatibility, Suite
    from quakesweep.records.readers import Reading, RecordFile

app = typer.Typer(help="Look at ground-motion records, and scale them.", no_args_is_help=True)

Plot = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Save a figure: .png, .svg or .pdf.")
]
Period = Annotated[
    float | None,
    typer.Option(metavar="T1", min=0.05, max=10, help="The building's first period, in s."),
]

_PERIODS = (0.1, 0.2, 0.5, 1.0, 2.0, 4.0)
_FACTS = {
    "format": "Format",
    "component": "Component",
    "unit": "Unit in the file",
    "dt": "Time step (s)",
    "npts": "Samples",
    "duration": "Duration (s)",
    "pga_g": "PGA (g)",
    "pgv": "PGV (m/s)",
    "arias_intensity": "Arias intensity (m/s)",
    "significant_duration": "Significant duration, 5-95 % (s)",
    "significant_duration_5_75": "Significant duration, 5-75 % (s)",
}


@app.command()
def info(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A record, in any known format.")],
    dt: Annotated[
        float | None, typer.Option(metavar="S", help="The time step, if the file states none.")
    ] = None,
    unit: Annotated[
        str | None, typer.Option(metavar="U", help="g, m/s2, cm/s2, ..., if the file states none.")
    ] = None,
    channel: Annotated[
        str | None,
        typer.Option(
            metavar="N", help="A number from 1, or a name. Default: the first horizontal."
        ),
    ] = None,
    period: Annotated[
        list[float] | None,
        typer.Option(metavar="T", min=0, max=100, help="A period for Sa, in s. Repeat for more."),
    ] = None,
    damping: Annotated[float, typer.Option(metavar="RATIO", help="Of the spectrum.")] = 0.05,
    plot: Plot = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the facts as JSON.")] = False,
) -> None:
    """Print a record's step, peaks, intensity, duration and spectrum."""
    from quakesweep.records.readers import Given, RecordFile

    if not 0 <= damping < 1:
        raise InputError("--damping is a ratio: write 0.05 for 5 %.")
    opened = RecordFile.open(file.expanduser())
    reading = opened.first(Given(dt, unit, channel))
    facts = _facts(opened, reading, period or list(_PERIODS), damping)
    if plot:
        from quakesweep.report.record_figures import record_figure, save

        save(record_figure(reading.record, damping), plot)
    if as_json:
        print(json.dumps(facts, indent=2))
    else:
        _print_facts(facts)
    for notice in facts["notices"]:
        print(f"Note: {notice}", file=sys.stderr)


def _facts(
    file: RecordFile, reading: Reading, periods: list[float], damping: float
) -> dict[str, Any]:
    from quakesweep.records import response_spectrum

    record, channel, notices = reading.record, reading.channel, list(reading.notices)
    if channel.vertical:
        notices.append("This is a vertical component, which a suite leaves out.")
    return {
        "name": record.name,
        "format": channel.format,
        "component": channel.component,
        "vertical": bool(channel.vertical),
        "channels": [other.component for other in file.channels],
        "unit": reading.unit,
        "dt": record.dt,
        "npts": len(record.acceleration),
        "duration": (len(record.acceleration) - 1) * record.dt,
        "pga_g": record.pga / G,
        "pgv": record.pgv,
        "arias_intensity": record.arias_intensity,
        "significant_duration": record.significant_duration(),
        "significant_duration_5_75": record.significant_duration(end=0.75),
        "damping": damping,
        "periods": periods,
        "sa_g": (response_spectrum(record, periods, damping) / G).tolist(),
        "notices": notices,
    }


def _print_facts(facts: dict[str, Any]) -> None:
    lines = {label: facts[key] for key, label in _FACTS.items() if facts[key] != ""}
    for period, value in zip(facts["periods"], facts["sa_g"], strict=True):
        lines[f"Sa({period:g} s, {facts['damping'] * 100:g} %) (g)"] = value
    if len(facts["channels"]) > 1:
        numbered = (f"{n} ({name})" for n, name in enumerate(facts["channels"], 1))
        lines["Choices for --channel"] = ", ".join(numbered)
    print(facts["name"])
    for label, value in lines.items():
        print(f"  {label:<34}{format(value, '.5g') if isinstance(value, float) else value}")


@app.command()
def check(
    study: StudyFile, period: Period = None, case: CaseChoice = None, plot: Plot = None
) -> None:
    """List a study's records, and check them against its spectrum by EN 1998-1.

    The exit status is 1 if they fail.
    """
    _conclude(*_checked_suite(study, case, period, {}), plot)


@app.command()
def scale(
    study: StudyFile,
    select: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=100, help="Choose this many records.")
    ] = None,
    period: Period = None,
    case: CaseChoice = None,
    plot: Plot = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="DIR", help="Write the scaled records and a manifest."),
    ] = None,
) -> None:
    """Choose and scale records from a study's [records], to its target or its site's spectrum."""
    from quakesweep.records.writing import write_suite

    changes: dict[str, Any] = {"target": "site"}
    changes |= {"select": select} if select else {}
    changes |= {"period": period, "period_range": None} if period else {}
    suite, compatibility = _checked_suite(study, case, period, changes)
    if out:
        print(f"Written: {write_suite(suite.records, out.expanduser())}")
    _conclude(suite, compatibility, plot)


def _checked_suite(
    study: Path, case: list[str] | None, period: float | None, changes: dict[str, Any]
) -> tuple[Suite, Compatibility]:
    from quakesweep import records
    from quakesweep.study_file import load_study

    plan = load_study(study)
    cases = plan.select(chosen_labels(case))
    first = next(cases)
    settings, site = first.settings.records, first.settings.inputs.site
    if any((c.settings.records, c.settings.inputs.site) != (settings, site) for c in cases):
        print(f"The cases differ in site or records. This is {first.label}; --case names another.")
    if settings.target:
        changes.pop("target", None)
    settings = settings.model_copy(update=changes)
    suite = records.load_suite(settings, plan.folder, site)
    span = records.code_range(period) if period else settings.span
    target = records.load_target(settings, plan.folder, site)
    return suite, records.check_compatibility(suite.records, target, span, settings.lower_bound)


def _conclude(suite: Suite, compatibility: Compatibility, plot: Path | None) -> None:
    from quakesweep.cli.console import console, show

    factors = suite.scaling.factors if suite.scaling else ()
    headers = ["Record", "Pair", "Factor", "dt (s)", "Samples", "PGA (g)", "PGV (m/s)", "D5-95 (s)"]
    rows = [
        [
            record.name,
            record.pair,
            f"{factors[i]:.3f}" if factors else "",
            f"{record.dt:g}",
            str(len(record.acceleration)),
            f"{record.pga / G:.3f}",
            f"{record.pgv:.3f}",
            f"{record.significant_duration():.1f}",
        ]
        for i, record in enumerate(suite.records)
    ]
    show(text_table(suite.name, headers, rows))
    rules = [
        [rule.text, f"{rule.found:.3g}", f"{rule.required:.3g}", "pass" if rule.passed else "fail"]
        for rule in compatibility.rules
    ]
    show(text_table("EN 1998-1:2004, 3.2.3.1", ["Rule", "Found", "At least", "Verdict"], rules))
    console.print(compatibility.summary())
    for notice in suite.notices:
        if not (suite.scaling and notice in suite.scaling.summary()):
            console.print(f"Note: {notice}")
    if plot:
        from quakesweep.report.record_figures import save, suite_figure

        save(suite_figure(suite.records, compatibility), plot)
    if not compatibility.passed:
        raise typer.Exit(1)
