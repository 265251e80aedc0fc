"""The sections of an existing frame: the user's, or those that an old design would have given."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np

from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.layout import Layout
from quakesweep.archetypes.systems.concrete.concrete_table import ConcreteSettings
from quakesweep.design.gravity import CHARACTERISTIC, Combination
from quakesweep.design.linear import Array, above
from quakesweep.errors import DesignError, InputError, suggest
from quakesweep.sections.concrete import Bars, ConcreteSection, first_yield
from quakesweep.units import MM

PINNED = "pinned"
"""In place of a section: a pin-ended member that carries only gravity."""

_Grid: TypeAlias = list[list[ConcreteSection | None]]

_STEP = 50 * MM
_DIAMETERS = tuple(size * MM for size in (12, 14, 16, 18, 20, 24))
_MODULAR_RATIO = 10
_MOST_COLUMN_STEEL = 0.02
_LARGEST_COLUMN = 2.0
_THINNEST_BEAM = 0.3
# The moments of a continuous beam, over that of a simple span: wL^2/12 and wL^2/14.
_SUPPORT, _MIDSPAN = 8 / 12, 8 / 14
_LEVER_SHARE = 0.9


class Schedule(NamedTuple):
    """None stands for a pinned member."""

    columns: _Grid
    """[storey - 1][line]"""
    beams: _Grid
    """[floor - 1][bay]"""


def schedule(inputs: FrameInputs, layout: Layout) -> Schedule:
    columns, beams = given(inputs) if is_given(inputs) else _Simulation(inputs, layout).design()
    pinned = inputs.frame.pinned_bays
    return Schedule(
        columns, [[None if n in pinned else s for n, s in enumerate(row, start=1)] for row in beams]
    )


def is_given(inputs: FrameInputs) -> bool:
    return inputs.design.method == "given"


def given(inputs: FrameInputs) -> Schedule:
    known = {own.name.lower(): own.section for own in inputs.table(ConcreteSettings).sections}

    def section(name: str) -> ConcreteSection | None:
        if name.lower() not in (*known, PINNED):
            raise InputError(
                f"There is no concrete section '{name}'. Describe it as [concrete.sections.NAME]. "
                f"{suggest(name, (*known, PINNED))}"
            )
        return known.get(name.lower())

    storeys, bays = inputs.frame.storeys, len(inputs.frame.bays)
    return Schedule(
        inputs.members.grid_of("columns", storeys, bays + 1, section),
        inputs.members.grid_of("beams", storeys, bays, section),
    )


def lateral_shears(inputs: FrameInputs, layout: Layout) -> Array:
    """[storey]: old codes took the same share of every floor's weight."""
    coefficient = inputs.table(ConcreteSettings).simulated.lateral_coefficient
    return coefficient * above(layout.floor_weights(Combination(1.0, inputs.loads.psi2)))


class _Simulation:
    """Allowable stresses, with no hierarchy of strengths. Sway follows the portal method."""

    def __init__(self, inputs: FrameInputs, layout: Layout) -> None:
        concrete = inputs.table(ConcreteSettings)
        self.layout, self.rules, self.materials = layout, concrete.simulated, concrete.mean
        self.stress = 1e3 * self.rules.steel_stress_mpa
        # Of an outer column, at each end. An inner one takes twice that.
        shears = lateral_shears(inputs, layout) / (2 * len(layout.bays))
        self.sway_moments = shears * np.array(layout.heights) / 2

    def design(self) -> Schedule:
        layout = self.layout
        return Schedule(
            [[self._column(n, line) for line in range(len(layout.lines))] for n in layout.floors],
            [[self._beam(n, bay) for bay in range(len(layout.bays))] for n in layout.floors],
        )

    def _column(self, storey: int, line: int) -> ConcreteSection:
        rules, layout = self.rules, self.layout
        load = float(layout.column_compression(CHARACTERISTIC)[storey - 1, line])
        stress = 1e3 * rules.concrete_stress_mpa * (1 + _MODULAR_RATIO * rules.column_steel_ratio)
        needed = load / stress
        moment = (1 + (0 < line < len(layout.bays))) * float(self.sway_moments[storey - 1])
        safety = self.materials.fy / self.stress
        for section in self._columns(_stepped(max(math.sqrt(needed), rules.least_column_mm * MM))):
            has_bars = section.steel_area >= rules.column_steel_ratio * needed
            if has_bars and first_yield(section, self.materials, load).moment >= safety * moment:
                return section
        raise DesignError(
            f"No column of up to {_LARGEST_COLUMN:g} m will do for storey {storey}. Check the "
            "loads and [concrete.simulated], or give the sections in [members]."
        )

    def _columns(self, least: float) -> Iterator[ConcreteSection]:
        """Squares with bars all round: more steel first, then more concrete."""
        rules = self.rules
        most = max(_MOST_COLUMN_STEEL, 1.5 * rules.column_steel_ratio)
        for side in np.arange(least, _LARGEST_COLUMN + MM, _STEP).round(3).tolist():
            fewest = max(2, math.ceil(side / 0.25))
            sections = (
                ConcreteSection(
                    side,
                    side,
                    rules.cover_mm * MM,
                    Bars(count, diameter),
                    Bars(count, diameter),
                    Bars(count - 2, diameter),
                    Bars(2, 6 * MM),
                    rules.column_tie_spacing_mm * MM,
                )
                for count, diameter in product(range(fewest, 2 * fewest + 1), _DIAMETERS)
            )
            light = (section for section in sections if section.steel_area <= most * side**2)
            yield from sorted(light, key=lambda section: section.steel_area)

    def _beam(self, floor: int, bay: int) -> ConcreteSection:
        rules, span = self.rules, self.layout.span(floor, bay, CHARACTERISTIC)
        depth = _stepped(max(max(self.layout.bays) / rules.span_over_depth, _THINNEST_BEAM))
        least = Bars(2, _DIAMETERS[0])
        bare = ConcreteSection(
            rules.beam_width_mm * MM,
            depth,
            rules.cover_mm * MM,
            least,
            least,
            least._replace(number=0),
            Bars(2, 8 * MM),
            0.25,
        )
        per_area = _LEVER_SHARE * bare.effective_depth * self.stress
        simple, sway = span.peak_sagging(), float(self.sway_moments[floor - 1 : floor + 1].sum())
        # Half of the span's bars were bent up, and count as ties here. The rest reach the column.
        sagging = max(_MIDSPAN * simple / 2, sway - _SUPPORT * simple / 2)
        shear = max(span.reactions) + 2 * sway / span.length
        spacing = bare.ties.area * per_area / max(shear, 1e-6)
        return replace(
            bare,
            top=_bars((_SUPPORT * simple + sway) / per_area),
            bottom=_bars(sagging / per_area),
            tie_spacing=min(max(math.floor(spacing / 0.01), 3) * 0.01, bare.tie_spacing),
        )


def _stepped(size: float) -> float:
    return round(_STEP * math.ceil(size / _STEP - 1e-9), 3)


def _bars(area: float) -> Bars:
    """Of the thinnest size that needs no more than four."""
    options = [Bars(max(math.ceil(area / Bars(1, size).area), 2), size) for size in _DIAMETERS]
    return next((bars for bars in options if bars.number <= 4), options[-1])
