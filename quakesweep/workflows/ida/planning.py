"""From a case to its searches."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakesweep.codes import Site
from quakesweep.engine import CollapseSettings, Modes, Pushover
from quakesweep.engine.results import Array
from quakesweep.model.structure import Structure
from quakesweep.records import Suite, response_spectrum
from quakesweep.study_file.tables.ida import IdaSettings
from quakesweep.units import G
from quakesweep.workflows.ida import searches
from quakesweep.workflows.ida.aims import Aim, aimed
from quakesweep.workflows.ida.grid import Grid
from quakesweep.workflows.ida.guess import Forecast
from quakesweep.workflows.ida.trials import Search, Trace


@dataclass(frozen=True, eq=False)
class IdaPlan:
    settings: IdaSettings
    suite: Suite
    forecast: Forecast
    period: float
    """Of the intensity measure."""
    mce_intensity: float
    """S_MT in g, which is at the code period whatever `period` is."""

    @cached_property
    def unit_intensity(self) -> Array:
        """[record]: its intensity in g at a scale of one."""
        periods, records = np.array([self.period]), self.suite.records
        if self.settings.scaling == "set":
            return np.full(len(records), self.suite.median_spectrum(periods)[0] / G)
        return np.array([response_spectrum(record, periods)[0] / G for record in records])

    def searches(self, aim: Aim | None = None) -> list[Search]:
        """They are independent of each other. An `aim` takes the place of the mode."""
        if aim is not None and not aim.steps:
            return []
        if aim or self.settings.mode == "p695":
            return [self._median(aim)]
        return [self._of_record(index) for index in range(len(self.suite.records))]

    def _median(self, aim: Aim | None) -> Search:
        records = self.suite.records
        grid = Grid(self.settings.resolution / 2, self.settings.max_scale)
        traces = [Trace(index) for index in range(len(records))]
        guesses = [self.forecast.scale(record) for record in records]
        if aim:
            yield from aimed(aim, grid, self.forecast, guesses)
        else:
            yield from searches.median(traces, grid, self.forecast, guesses)

    def _of_record(self, index: int) -> Search:
        settings, record = self.settings, self.suite.records[index]
        if settings.mode == "stripes":
            scales = settings.levels or [s / self.unit_intensity[index] for s in settings.stripes]
            yield from searches.stripes(index, scales)
            return
        offset = int(record.digest[:4], 16) / 16**4
        grid = Grid(settings.resolution, settings.max_scale, offset)
        start = (Trace(index), grid, self.forecast, self.forecast.scale(record))
        if settings.mode == "curves":
            yield from searches.curve(*start, settings.runs)
        else:
            yield from searches.bracket(*start, tail=False)


def plan(
    settings: IdaSettings,
    suite: Suite,
    site: Site,
    code_period: float,
    model: Structure,
    modes: Modes,
    pushover: Pushover,
    collapse: CollapseSettings,
) -> IdaPlan:
    """Plan the IDA of one case. `pushover` is its modal one."""
    usual_period = code_period if settings.scaling == "set" else float(modes.periods[0])
    return IdaPlan(
        settings,
        suite,
        Forecast.of(model, modes, pushover, collapse.drift),
        period=settings.period or usual_period,
        mce_intensity=float(site.mce(code_period)) / G,
    )
