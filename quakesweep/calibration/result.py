"""What a calibration found."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from quakesweep.calibration.failure import Ending
from quakesweep.calibration.history import History
from quakesweep.calibration.reading import SlotName
from quakesweep.devices import Device
from quakesweep.devices.base import POOR_FIT
from quakesweep.devices.calibrated import CalibratedLaw
from quakesweep.engine.results import Array


class Errors(NamedTuple):
    force: float
    """Root mean square along the path, over the test's peak."""
    energy_ratio: float
    """The law's over the test's."""

    @classmethod
    def of(cls, test: History, force: Array) -> "Errors":
        force = force[: len(test.force)]
        return cls(test.force_error(force), test.energy_ratio(force))


@dataclass(frozen=True)
class Comparison:
    """One test beside the law."""

    test: History
    ending: Ending
    model_force: Array
    """What OpenSees gives for the device's own law, with its limits, at the test's size."""
    strength: float
    length: float
    """Those two are its forces and its deformations over the first test's."""
    last_row: int
    """The last before a fracture: the test's or, if one life stands for several, the law's."""
    left_out: Errors | None = None
    """Of a law that was fitted to the other tests only, up to this one's fracture."""

    @property
    def errors(self) -> Errors:
        """Over the whole record."""
        return Errors.of(self.test, self.model_force)

    @property
    def errors_until_fracture(self) -> Errors:
        """A broken specimen may still bear or rub, but the law carries nothing."""
        return Errors.of(self.test.until(self.last_row), self.model_force)


@dataclass(frozen=True)
class Calibration:
    slot: SlotName
    device: Device
    """For a study. Its unit is the first test's specimen."""
    law: CalibratedLaw
    comparisons: tuple[Comparison, ...]
    notes: tuple[str, ...]

    @property
    def units(self) -> tuple[str, str]:
        """Of deformation and of force."""
        deformation = "mrad" if self.slot in ("joint", "link") else "mm"
        return deformation, "kNm" if self.slot == "joint" else "kN"

    @property
    def yield_force(self) -> float:
        """Of the weaker sense."""
        return min(side[0][1] for side in self.law.envelopes())

    @property
    def warnings(self) -> list[str]:
        """What must be said with the law, the worst first."""
        return ["POOR FIT. " * text.startswith(POOR_FIT) + text for text in self.law.cautions()]

    def table(self) -> pd.DataFrame:
        """Test and model, row by row. With several tests, a last column names each row's."""
        tables = [
            pd.DataFrame(
                {
                    "deformation": one.test.deformation,
                    "test_force": one.test.force,
                    "model_force": one.model_force,
                    "test": one.test.name,
                }
            )
            for one in self.comparisons
        ]
        return (
            pd.concat(tables, ignore_index=True) if tables[1:] else tables[0].drop(columns="test")
        )
