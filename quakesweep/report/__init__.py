"""Figures and the HTML report. Each name loads on first use, since matplotlib is slow to import."""

from typing import TYPE_CHECKING

from quakesweep._lazy import lazy_names

FILE_NAME = "report.html"

if TYPE_CHECKING:
    from quakesweep.report.accessor import Accessor
    from quakesweep.report.assessment_figures import (
        plot_fragility,
        plot_ida_fractiles,
        plot_q_margins,
    )
    from quakesweep.report.calibration import plot_calibration
    from quakesweep.report.case_figures import (
        plot_drift_profile,
        plot_ida,
        plot_mechanisms,
        plot_pushover,
    )
    from quakesweep.report.device_figures import plot_device
    from quakesweep.report.frame_figures import plot_elevation, plot_hinges, plot_hysteresis
    from quakesweep.report.page import write_report
    from quakesweep.report.progress import progress_bar
    from quakesweep.report.record_figures import (
        plot_compatibility,
        plot_record,
        plot_spectrum,
        plot_suite,
    )
    from quakesweep.report.retrofit_figures import (
        compare_fragility,
        plot_performance,
        plot_target_drifts,
    )
    from quakesweep.report.sweep_figures import compare_pushovers, plot_sweep, plot_sweep_map
else:
    _HOMES = {
        "accessor": ("Accessor",),
        "assessment_figures": ("plot_fragility", "plot_ida_fractiles", "plot_q_margins"),
        "calibration": ("plot_calibration",),
        "case_figures": ("plot_drift_profile", "plot_ida", "plot_mechanisms", "plot_pushover"),
        "device_figures": ("plot_device",),
        "frame_figures": ("plot_elevation", "plot_hinges", "plot_hysteresis"),
        "page": ("write_report",),
        "progress": ("progress_bar",),
        "record_figures": ("plot_compatibility", "plot_record", "plot_spectrum", "plot_suite"),
        "retrofit_figures": ("compare_fragility", "plot_performance", "plot_target_drifts"),
        "sweep_figures": ("compare_pushovers", "plot_sweep", "plot_sweep_map"),
    }

    __getattr__ = lazy_names(__name__, _HOMES)


__all__ = [
    "FILE_NAME",
    "Accessor",
    "compare_fragility",
    "compare_pushovers",
    "plot_calibration",
    "plot_compatibility",
    "plot_device",
    "plot_drift_profile",
    "plot_elevation",
    "plot_fragility",
    "plot_hinges",
    "plot_hysteresis",
    "plot_ida",
    "plot_ida_fractiles",
    "plot_mechanisms",
    "plot_performance",
    "plot_pushover",
    "plot_q_margins",
    "plot_record",
    "plot_spectrum",
    "plot_suite",
    "plot_sweep",
    "plot_sweep_map",
    "plot_target_drifts",
    "progress_bar",
    "write_report",
]


def __dir__() -> list[str]:
    return __all__
