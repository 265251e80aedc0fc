"""A record and its spectrum; a suite against its target. Each draws on `ax` and returns it."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakesweep.errors import InputError
from quakesweep.records import Compatibility, Record, response_spectrum
from quakesweep.report.style import BLUE, GREY, INK, RED, SKY, axes, literal
from quakesweep.units import G


def plot_record(record: Record, ax: Axes | None = None, *, velocity: bool = False) -> Axes:
    """The history with its peak, over a band that spans the significant duration."""
    ax = axes(ax)
    values, unit = (record.velocity, "m/s") if velocity else (record.acceleration / G, "g")
    times, at = np.arange(len(values)) * record.dt, np.abs(values).argmax()
    ax.axvspan(*record.significant_span(), color=SKY, alpha=0.15, linewidth=0)
    ax.plot(times, values, color=BLUE, linewidth=0.6)
    peak = f"{'PGV' if velocity else 'PGA'} {abs(values[at]):.3g} {unit}"
    ax.plot(times[at], values[at], "o", color=RED, markersize=4, label=peak)
    label = f"{'Velocity' if velocity else 'Acceleration'} ({unit})"
    ax.set(xlabel="Time (s)", ylabel=label, xlim=(0, times[-1]))
    ax.legend(frameon=False, loc="upper right")
    return ax


def plot_husid(record: Record, ax: Axes | None = None) -> Axes:
    ax = axes(ax)
    times = np.arange(len(record.acceleration)) * record.dt
    band = f"5 to 95 %: {record.significant_duration():.1f} s"
    ax.axvspan(*record.significant_span(), color=SKY, alpha=0.15, linewidth=0, label=band)
    ax.plot(times, record.husid, color=BLUE)
    ax.set(xlabel="Time (s)", ylabel="Arias intensity (m/s)", xlim=(0, times[-1]), ylim=(0, None))
    ax.legend(frameon=False, loc="lower right")
    return ax


def plot_spectrum(
    record: Record, ax: Axes | None = None, *, damping: float = 0.05, displacement: bool = False
) -> Axes:
    ax = axes(ax)
    periods = np.r_[0, np.geomspace(0.02, 4, 200)]
    spectrum = response_spectrum(record, periods, damping)
    values = spectrum * (periods / (2 * np.pi)) ** 2 if displacement else spectrum / G
    ax.plot(periods, values, color=BLUE)
    label = f"{'Sd (m)' if displacement else 'Sa (g)'}, {damping * 100:g} % damping"
    ax.set(xlabel="Period (s)", ylabel=label, xlim=(0, 4), ylim=(0, None))
    return ax


def plot_suite(records: Sequence[Record], check: Compatibility, ax: Axes | None = None) -> Axes:
    """The records' spectra and their mean against the target, with the range that is checked."""
    ax = axes(ax)
    target, (low, high) = check.target, check.span
    end = min(1.5 * high, target.longest)
    periods = np.r_[target.shortest, np.geomspace(max(target.shortest, min(low, 0.03)), end, 150)]
    spectra = np.array([response_spectrum(record, periods) for record in records]) / G
    ax.axvspan(low, high, color=SKY, alpha=0.15, linewidth=0)
    singles = ax.plot(periods, spectra.T, color=GREY, linewidth=0.6)
    singles[0].set_label(f"{len(records)} record{'s' * (len(records) > 1)}")
    ax.plot(periods, spectra.mean(axis=0), color=BLUE, linewidth=2, label="their mean")
    ax.plot(periods, target.at(periods) / G, color=INK, label=literal(target.name).lstrip("_"))
    floor = check.lower_bound * target.at(check.periods) / G
    ax.plot(check.periods, floor, "--", color=RED, label=f"{check.lower_bound * 100:g} % of it")
    ax.set(xlabel="Period (s)", ylabel="Sa (g), 5 % damping", xlim=(0, end), ylim=(0, None))
    ax.legend(frameon=False)
    return ax


def plot_compatibility(check: Compatibility, ax: Axes | None = None) -> Axes:
    ax = axes(ax)
    ax.axhline(1, color=INK, linewidth=1)
    ax.axhline(check.lower_bound, color=RED, linestyle="--")
    ax.plot(check.periods, check.ratios, color=BLUE, linewidth=2)
    short = (check.ratios < check.lower_bound).tolist()
    ax.fill_between(check.periods, check.ratios, check.lower_bound, short, color=RED, alpha=0.25)
    span = min(0.7, 0.95 * check.ratios.min()), max(1.3, 1.05 * check.ratios.max())
    ax.set(xlabel="Period (s)", ylabel="Mean over target", xlim=check.span, ylim=span)
    ax.set_title(
        f"EN 1998-1:2004 is {'met' if check.passed else 'not met'}", loc="right", fontsize=10
    )
    return ax


def record_figure(record: Record, damping: float = 0.05) -> Figure:
    figure = Figure(figsize=(10, 6), layout="constrained")
    ax = figure.subplot_mosaic("aaS;aaS;vvS;vvD;hhD;hhD")
    plot_record(record, ax["a"])
    plot_record(record, ax["v"], velocity=True)
    plot_husid(record, ax["h"])
    plot_spectrum(record, ax["S"], damping=damping)
    plot_spectrum(record, ax["D"], damping=damping, displacement=True)
    figure.suptitle(literal(record.name))
    return figure


def suite_figure(records: Sequence[Record], check: Compatibility) -> Figure:
    figure = Figure(figsize=(10, 4), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=[3, 2])
    plot_suite(records, check, left)
    plot_compatibility(check, right)
    return figure


def save(figure: Figure, path: Path) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"{path}: a figure's name ends in .png, .svg or .pdf.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, dpi=110)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}.") from None
