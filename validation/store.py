"""Running one file of cases, and keeping its results so that the page can be made without it."""

import importlib
import json
import math
import os
import pkgutil
from dataclasses import asdict, dataclass
from pathlib import Path
from types import ModuleType

from quakesweep.engine import solver_version
from validation.case import Case, Row

_DPI = 90


@dataclass(frozen=True)
class Result:
    """A case as it was last run."""

    file: str
    title: str
    source: str
    about: str
    solver: str
    rows: list[Row]
    plots: dict[str, str]
    """The caption of each image, by its path from the page."""

    @property
    def unexplained(self) -> list[Row]:
        return [row for row in self.rows if row.missed and not row.reason]


@dataclass(frozen=True)
class Store:
    cases: ModuleType
    results: Path
    docs: Path

    @property
    def files(self) -> list[str]:
        found = (module.name for module in pkgutil.iter_modules(self.cases.__path__))
        return sorted(name for name in found if not name.startswith("_"))

    def run(self, file: str) -> list[Result]:
        """Nothing is replaced unless the whole file runs."""
        cases = list(importlib.import_module(f"{self.cases.__name__}.{file}").run())
        results = [asdict(self._keep(file, case)) for case in cases]
        write(self.results / f"{file}.json", json.dumps(results, indent=1) + "\n")
        return self.read(file)

    def read(self, file: str) -> list[Result]:
        """Empty for a file that has never run."""
        path = self.results / f"{file}.json"
        stored = json.loads(path.read_text("utf-8")) if path.exists() else []
        return [Result(**case | {"rows": [Row(**row) for row in case["rows"]]}) for case in stored]

    def _keep(self, file: str, case: Case) -> Result:
        plots = {}
        for plot in case.plots:
            image = f"figures/validation-{file}-{plot.name}.png".replace("_", "-")
            (self.docs / image).parent.mkdir(parents=True, exist_ok=True)
            plot.figure.savefig(self.docs / image, dpi=_DPI, metadata={"Software": None})
            plots[image] = plot.caption
        rows = [
            Row(**asdict(row) | {"published": _short(row.published), "ours": _short(row.ours)})
            for row in case.rows
        ]
        return Result(file, case.title, case.source, case.about, solver_version(), rows, plots)


def write(path: Path, text: str) -> None:
    """All of it or nothing, even beside another run."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    draft.write_text(text, "utf-8")
    draft.replace(path)


def _short(value: float) -> float:
    """Without the last digits, which differ between machines."""
    return float(f"{value:.7g}") if math.isfinite(value) else float(value)
