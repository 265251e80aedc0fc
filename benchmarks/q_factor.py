"""Put the result of studies/q-factor.toml into docs/behaviour-factor.md, and print it.

quakesweep qfactor studies/q-factor.toml --out DIR --workers 2
python benchmarks/q_factor.py DIR [--minutes WALL_TIME]
"""

import argparse
import json
import re
import shutil
from pathlib import Path

import pandas as pd

from quakesweep import workflows

DOCS = Path(__file__).resolve().parents[1] / "docs"
NOTES = 3
BLOCK = re.compile(r"(?<=<!-- result -->\n).*(?=<!-- end of result -->)", re.DOTALL)


def margins(folder):
    """A row for each trial: the ACMR of each test over its acceptable value."""
    table = pd.read_csv(folder / "p695.csv", dtype=str).fillna("")
    table["q"] = table["Group"].str.extract(r"q=([\d.]+)")[0].astype(float)
    table["test"] = table["Archetype"].str.replace(r"building=|, q=.*", "", regex=True)
    table["cell"] = table["ACMR"] + " / " + table["Acceptable"]
    cells = table.pivot(index="q", columns="test", values="cell")[table["test"].unique()]
    cells["verdict"] = pd.read_csv(folder / "qfactor-trials.csv").groupby("q")["verdict"].first()
    rows = [["q", *cells.columns], ["---"] * (1 + cells.shape[1])]
    rows += [[f"{q:g}", *row] for q, *row in cells[cells["verdict"] != "incomplete"].itertuples()]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def result(folder, minutes):
    (finding,) = json.loads((folder / "qfactor.json").read_text(encoding="utf-8"))["findings"]
    status = workflows.status(folder)
    outcomes = ", ".join(f"{count:,} {name}" for name, count in status.outcomes.items())
    cost = f"{sum(status.outcomes.values()):,} runs ({outcomes})"
    cost += f" and {status.cpu_seconds / 60:.0f} minutes of CPU time"
    if minutes:
        cost += f", which was {minutes:.0f} minutes on two cores"
    paragraphs = [
        f"**{finding['headline']}**",
        "\n".join(f"- {note}" for note in finding["notes"][:NOTES]),
        "![The margin of every test against q](figures/q-factor.png)",
        "Each cell is the ACMR over its acceptable value.",
        margins(folder),
        f"The search took {cost}.",
    ]
    return "\n\n".join(paragraphs) + "\n"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--minutes", type=float, help="The wall time of the search, on two cores.")
    parser.add_argument("--docs", type=Path, default=DOCS)
    arguments = parser.parse_args()
    text, page = result(arguments.folder, arguments.minutes), arguments.docs / "behaviour-factor.md"
    shutil.copyfile(arguments.folder / "qfactor.png", arguments.docs / "figures/q-factor.png")
    page.write_text(BLOCK.sub(lambda _: text, page.read_text(encoding="utf-8")), encoding="utf-8")
    print(text)
