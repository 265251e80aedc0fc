"""Judging an existing frame by N2, and finding the lightest retrofit that meets a limit state."""

import contextlib
import io
from collections.abc import Callable, Sequence
from functools import cache
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from quakesweep import engine
from quakesweep.codes import Site, n2
from quakesweep.design.summary import Performance, governing
from quakesweep.engine.storeys import floor_masses, storey_drifts
from quakesweep.engine.watch import Watch, first_to_limits
from quakesweep.errors import AnalysisError, DesignError
from quakesweep.model import Model

PATTERNS: tuple[engine.Pattern, ...] = ("modal", "uniform")
"""EN 1998-3 asks for both."""

# The first half of the default pushover, step for step.
_TRIAL_PUSHOVER = engine.PushoverSettings(roof_drift=0.025, steps=200)
# So that a pushover in other steps finds the same verdict.
_MARGIN = 1.01
_CURVE_POINTS = 60
_STRIDE = 4
# A heavier system that gains less than this is not worth its steel.
_WORTHWHILE = 1.03


class Assessment(NamedTuple):
    performances: tuple[Performance, ...]
    """One for each pattern."""
    demands: dict[str, float]
    """Of all that is watched, at the target displacement or else where the curve ends."""
    state: int

    @property
    def governing(self) -> Performance:
        return governing(self.performances, self.state)

    @property
    def ratio(self) -> float:
        return self.governing.ratios[self.state]


def assess(
    model: Model,
    site: Site,
    state: int,
    added_damping: float = 0.0,
    settings: engine.PushoverSettings | None = None,
) -> Assessment:
    """`state` is the limit state that matters, from 0. Raises AnalysisError without a curve."""
    watch, masses, levels = Watch.of_pushover(model), floor_masses(model), np.array(model.levels)
    # OpenSees announces its materials and every step that it retries.
    with contextlib.redirect_stderr(io.StringIO()):
        modes = engine.modal_analysis(model)
        curves = [engine.pushover(model, pattern, settings) for pattern in PATTERNS]
    performances, at_target = [], np.zeros(len(watch.names))
    for curve in curves:
        roof, demands = curve.roof_displacement, watch.demands(curve.deformations, curve.forces)
        if len(roof) < 2:
            raise AnalysisError(f"The frame fails under gravity alone: {curve.message}.")
        shape = n2.pattern_shape(curve.pattern, levels, modes.shapes[0])
        found = [
            n2.verify(roof, curve.shear, demand, masses, shape, site, factor, added_damping)
            for demand, factor in zip(demands.max(axis=1).T, site.limit_state_factors, strict=True)
        ]
        # The step in which a frame gives way can end anywhere.
        last = len(roof) - 1 - curve.outcome.is_collapse
        step = min(int(np.searchsorted(roof, found[state].target)), last)
        at_target = np.maximum(at_target, demands[: step + 1, :, state].max(axis=0))
        kept = np.unique(np.linspace(0, last, _CURVE_POINTS).round().astype(int))
        performances.append(
            Performance(
                pattern=curve.pattern,
                period=modes.periods[0],
                roof=roof[kept].round(6).tolist(),
                shear=curve.shear[kept].round(2).tolist(),
                capacities=tuple(one.capacity for one in found),
                targets=tuple(one.target for one in found),
                critical=tuple(
                    watch.names[watched] if one.is_reached else f"the curve's end: {_end(curve)}"
                    for one, watched in zip(found, first_to_limits(demands), strict=True)
                ),
                drifts=storey_drifts(model, curve.displacements[step]).tolist(),
            )
        )
    by_name = dict(zip(watch.names, at_target.tolist(), strict=True))
    return Assessment(tuple(performances), by_name, state)


def _end(curve: engine.Pushover) -> str:
    return curve.message or "its last roof drift"


class Retrofit(Protocol):
    @property
    def model(self) -> Model: ...

    @property
    def added_damping(self) -> float: ...


_Retrofit = TypeVar("_Retrofit", bound=Retrofit)


class _Tried(NamedTuple, Generic[_Retrofit]):
    retrofit: _Retrofit
    ratio: float


def lightest(options: Sequence[Callable[[], _Retrofit]], site: Site, state: int) -> _Retrofit:
    """The first of `options` that meets the limit state or, if none does, the best.

    More strength can overload the old members, so the options are scanned from the lightest in
    strides, and only the last stride is bisected.
    """
    if len(options) == 1:
        return options[0]()
    refusals: list[Exception] = []

    @cache
    def attempt(place: int) -> _Tried[_Retrofit] | None:
        try:
            retrofit = options[place]()
            found = assess(retrofit.model, site, state, retrofit.added_damping, _TRIAL_PUSHOVER)
        except (DesignError, AnalysisError) as error:
            refusals.append(error)
            return None
        return _Tried(retrofit, found.ratio)

    def passing(place: int) -> _Retrofit | None:
        return tried.retrofit if (tried := attempt(place)) and tried.ratio >= _MARGIN else None

    def bisect(low: int, high: int, enough: _Retrofit) -> _Retrofit:
        while high - low > 1:
            if lighter := passing(middle := (low + high) // 2):
                high, enough = middle, lighter
            else:
                low = middle
        return enough

    scanned = sorted({*range(0, len(options), _STRIDE), len(options) - 1})
    for low, high in zip([-1, *scanned], scanned, strict=False):
        if enough := passing(high):
            return bisect(low, high, enough)

    # A narrow range of sizes may pass between two strides.
    ratios = {place: tried.ratio for place in scanned if (tried := attempt(place))}
    if not ratios:
        raise DesignError(f"No size of the retrofit can be built. {refusals[0]}")
    best = max(ratios, key=ratios.__getitem__)
    near = range(max(best - _STRIDE + 1, 0), min(best + _STRIDE, len(options)))
    if enough := next(filter(None, map(passing, near)), None):
        return enough
    found = [tried for place in sorted({*scanned, *near}) if (tried := attempt(place))]
    highest = max(tried.ratio for tried in found)
    return next(tried.retrofit for tried in found if tried.ratio * _WORTHWHILE >= highest)
