"""Draws the figures of docs/records.md: python tools/record_figures.py"""

from pathlib import Path

from quakesweep.records import load_suite
from quakesweep.records.p695 import p695_records
from quakesweep.report.record_figures import record_figure, suite_figure
from quakesweep.study_file import load_study

ROOT = Path(__file__).parents[1]

if __name__ == "__main__":
    study = load_study(ROOT / "studies/code-scaled.toml")
    case = study.cases[0].settings
    suite = load_suite(case.records, study.folder, case.inputs.site)
    for name, figure in {
        "info": record_figure(p695_records("far-field")[0]),
        "scaled": suite_figure(suite.records, suite.scaling.compatibility),
    }.items():
        figure.savefig(ROOT / f"docs/figures/records-{name}.png", dpi=80)
