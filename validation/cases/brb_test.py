"""A buckling-restrained brace's cyclic test, beside the `brb` law and a fitted `generic` one."""

from collections.abc import Iterator

from quakesweep.devices import BraceDemand, Duty, Fidelity, Overstrength
from quakesweep.devices.library.brb import Brb
from quakesweep.devices.library.generic import Generic
from quakesweep.engine import exercise
from quakesweep.model import Law
from quakesweep.sections import section, steel
from quakesweep.units import MM
from validation import Case, Plot, shared
from validation.cases._loops import Loops, history, loop_plot, loop_rows, specimen

_NAME = "brb-pc250"


def _unfitted() -> Law:
    data = specimen(_NAME)
    device = Brb(
        steel={"fy_mpa": data["core_fy_MPa"]},
        strength_factor=1.0,
        core_area_mm2=data["core_area_mm2"],
        yielding_share=data["yielding_length_mm"] / data["total_length_mm"],
        end_area_ratio=data["end_zone_area_mm2"] / data["core_area_mm2"],
    )
    margins, length = Overstrength(True, 1.0, 1.0), data["total_length_mm"] * MM
    demand = BraceDemand(section("CHS323.9x10"), steel("S355"), 1, length, 0.0, 0.0, margins)
    return device.at_brace(demand).behaviour(Fidelity("deteriorating", 1.0)).law


def _fitted() -> Law:
    device = Generic(test=str(shared(f"experiments/{_NAME}.csv")), units=1)
    return device.fuse(Duty()).behaviour().law


def run() -> Iterator[Case]:
    test = history(_NAME, MM)
    path = test.steps(100)
    laws = {"brb": _unfitted(), "generic, fitted": _fitted()}
    ours = {label: Loops(path, exercise(law, path)) for label, law in laws.items()}
    yield Case(
        "A buckling-restrained brace",
        "Specimen PC250, as compiled in the repository gaaraujo/BRB-Calibration",
        "`brb` has the specimen's yield stress, area and lengths, and its defaults for all else. "
        "Its omega and beta are the middles of the usual ranges; they were chosen knowing this "
        "test's peak forces, though not fitted to them. `generic` is fitted to the test itself.",
        [
            *loop_rows("brb", test, ours["brb"], tolerances=(0.15, 0.20)),
            *loop_rows("generic, fitted", test, ours["generic, fitted"], tolerances=(0.15, 0.05)),
        ],
        [Plot("loops", "Both laws over the test.", loop_plot(test, ours, _AXES, MM))],
    )


_AXES = ("elongation (mm)", "force (kN)")
