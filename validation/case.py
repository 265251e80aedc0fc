"""What a file of validation cases yields."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parents[1]


class Unavailable(Exception):
    """The case needs data that this machine lacks. Its stored results stay on the page."""


def shared(name: str) -> Path:
    """A file of third-party data that may not be redistributed with the project."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        raise Unavailable(f"it needs the third-party file {path}")
    return path


@dataclass(frozen=True)
class Row:
    """One published value and ours."""

    quantity: str
    published: float
    ours: float
    unit: str = ""
    tolerance: float | None = None
    """How far the ratio may be from 1. None for a comparison that has no target."""
    reason: str = ""
    """Why it misses. A row with a target shows it only if it does miss."""

    @property
    def ratio(self) -> float:
        if self.published:
            return self.ours / self.published
        return math.nan if self.ours else 1.0

    @property
    def missed(self) -> bool:
        return self.tolerance is not None and not abs(self.ratio - 1) <= self.tolerance


@dataclass(frozen=True)
class Plot:
    name: str
    """The end of its file's name."""
    caption: str
    figure: Figure


@dataclass(frozen=True)
class Case:
    """One section of the page."""

    title: str
    source: str
    """The publication."""
    about: str
    """What was modelled and how, in Markdown."""
    rows: Sequence[Row]
    plots: Sequence[Plot] = ()
