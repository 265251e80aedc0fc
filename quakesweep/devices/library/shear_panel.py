"""The replaceable shear panel: a thin plate that buckles at once, and resists by a tension field.

It is modelled as two crossing sets of strips along the diagonals of a grid. A strip that has
yielded stays slack until the storey is back at its largest drift so far.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from quakesweep import sections
from quakesweep.devices.base import (
    INNOSEIS_NEW,
    Advice,
    Asce7System,
    Behaviour,
    Fidelity,
    Rating,
    Specimen,
)
from quakesweep.devices.fuse import LimitShares, whole
from quakesweep.devices.inputs import ByStorey, Grade, check_by_storey, of_storey
from quakesweep.devices.panel import PanelDemand, Pull, Strip, Wall, WallDevice
from quakesweep.devices.registry import register
from quakesweep.model import Bilinear, Breakable, Gap, Law, Limits, Parallel
from quakesweep.sections.shapes import DENSITY
from quakesweep.settings import Origin, setting
from quakesweep.units import MM

_NEW = Origin.PUBLISHED, INNOSEIS_NEW

_THICKNESS_STEP = 0.1 * MM
# AISC 341, as the source applies it.
_LEAST_INERTIA = 0.0031


def plate_thickness(shear: float, fy: float, width: float, angle: float) -> float:
    """At which a tension field, at `angle` from the vertical, yields under `shear`."""
    return 2 * shear / (fy * width * math.sin(2 * angle))


@register
class ShearPanel(LimitShares, WallDevice):
    """Thin steel plates, bolted between posts and beams, which resist by a tension field."""

    source: ClassVar[str] = INNOSEIS_NEW
    recommended_q: ClassVar[Advice | None] = Advice(5.0, *_NEW)
    asce7_system: ClassVar[Asce7System | None] = Asce7System(
        "special plate shear wall", r=7, r_dual=8, ct=0.02, x=0.75, origin=Origin.RECALLED
    )
    validity: ClassVar[str] = (
        "For unstiffened plates beside a moment frame. Their corners cracked from 2 % drift in "
        "tests; the strain at which they tear through is assumed. No fatigue life is known. The "
        "plate's posts and beams are pinned and elastic. The model's period is that before the "
        "plates buckle; design uses the longer one of the tension field."
    )

    type: Literal["shear-panel"] = "shear-panel"
    steel: Grade = setting("S235", "The plates' grade.", *_NEW)
    width_mm: float = setting(
        3000.0, "Between the posts' axes.", Origin.DERIVED, INNOSEIS_NEW, ge=1000, le=12_000
    )
    thickness_mm: ByStorey[Annotated[float, Field(ge=0.3, le=20)]] = setting(
        (), "By storey, in place of automatic sizing."
    )
    least_thickness_mm: float = setting(
        0.7,
        "The thinnest plate that design may choose.",
        Origin.ASSUMED,
        spread=(0.5, 1.5),
        ge=0.3,
        le=10,
    )
    field_angle: float = setting(
        40.0, "Of the tension field from the vertical, in degrees.", *_NEW, ge=30, le=55
    )
    partial_factor: float = setting(
        1.2,
        "Strength of the tension field over design resistance.",
        Origin.RECALLED,
        "AISC 341",
        spread=(1.1, 1.4),
        ge=1,
        le=2,
    )
    divisions: int = setting(
        4,
        "Parts into which the strips cut a beam. Each sense has about twice as many strips.",
        Origin.ASSUMED,
        "the source's ten strips are 5 or 6 divisions",
        spread=(3, 6),
        ge=2,
        le=12,
    )
    hardening: float = setting(
        0.01,
        "Slope after yield over the elastic one.",
        Origin.ASSUMED,
        spread=(0.005, 0.02),
        ge=0.001,
        le=0.05,
    )
    compression_ratio: float = setting(
        0.05,
        "What a buckled strip carries, over its yield force.",
        Origin.ASSUMED,
        spread=(0.02, 0.15),
        ge=0.02,
        le=0.3,
    )
    ultimate_strain: float = setting(
        0.02,
        "At which a strip tears: about half the storey's drift ratio.",
        Origin.ASSUMED,
        spread=(0.014, 0.03),
        ge=0.008,
        le=0.2,
    )

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("thickness_mm", self.thickness_mm, storeys)

    def as_wall(self, demand: PanelDemand) -> "PlateWall":
        steel, width, height = sections.steel(self.steel), self.width_mm * MM, demand.height
        across = width / self.divisions
        up = max(round(height * math.tan(math.radians(self.field_angle)) / across), 2)
        angle = math.atan2(across, height / up)

        needed = plate_thickness(self.partial_factor * demand.shear, steel.fy, width, angle)
        chosen = max(
            _THICKNESS_STEP * whole(needed / _THICKNESS_STEP), self.least_thickness_mm * MM
        )
        thickness = (of_storey(self.thickness_mm, demand.storey) or chosen / MM) * MM

        fy = steel.expected_ratio * steel.fy
        hardened = fy + self.hardening * (steel.E * self.ultimate_strain - fy)
        shear_per_stress = thickness * width * math.sin(2 * angle) / 2
        return PlateWall(
            resistance=steel.fy * shear_per_stress / self.partial_factor,
            capacity=hardened * shear_per_stress,
            stiffness=steel.E * shear_per_stress * math.sin(2 * angle) / (2 * height),
            width=width,
            height=height,
            grid=(self.divisions, up),
            pull=Pull(*(hardened * thickness * side(angle) ** 2 for side in (math.sin, math.cos))),
            inputs=self,
            thickness=thickness,
            angle=angle,
        )

    def tension_field(self, stiffness: float, strength: float, *senses: int) -> Law:
        """A strip or, with two senses, a pair of which one stretches as the other shortens.

        Until it buckles, each of a pair has half the stiffness. The model's period then does not
        depend on which strips gravity happens to shorten.
        """
        share, pair = self.compression_ratio, len(senses)
        buckles = 2 * share * strength / stiffness
        taut = (
            Gap(stiffness, sense * (1 - 2 * share) * strength, buckles, self.hardening)
            for sense in senses
        )
        return Parallel((Bilinear(pair * stiffness / 2, pair * share * strength), *taut))

    def specimen(self) -> Specimen:
        wall = self.as_wall(PanelDemand(1, 8.0, 4.0, 500.0))
        strength = sections.steel(self.steel).expected_ratio * self.partial_factor * wall.resistance
        failure = 2 * self.ultimate_strain * wall.height / math.sin(2 * wall.angle)
        law = Breakable(self.tension_field(wall.stiffness, strength, 1, -1), -failure, failure)
        return Specimen(
            f"a {wall.sizes['plate_mm']} mm plate in a rigid pinned frame",
            "shear",
            Behaviour(law, self.limits(failure)),
            wall.stiffness,
            Rating(strength, wall.capacity, failure),
        )


@dataclass(frozen=True)
class PlateWall(Wall):
    inputs: ShearPanel
    thickness: float
    angle: float
    """That of the grid's diagonals, which is near the one asked for."""

    @property
    def sizes(self) -> Mapping[str, float | str]:
        plate = (self.width, self.height, self.thickness)
        return {
            "plate_mm": " x ".join(f"{size / MM:.4g}" for size in plate),
            "field_angle_deg": round(math.degrees(self.angle), 1),
            "resistance_kN": round(self.resistance, 1),
        }

    @property
    def mass(self) -> float:
        return DENSITY * self.width * self.height * self.thickness

    def least_inertias(self, above: Wall | None) -> tuple[float, float]:
        step = abs(self.thickness - (above.thickness if isinstance(above, PlateWall) else 0.0))
        return (
            _LEAST_INERTIA * self.thickness * self.height**4 / self.width,
            _LEAST_INERTIA * step * self.width**4 / self.height,
        )

    def strips(self, fidelity: Fidelity) -> Sequence[Strip]:
        return tuple(self._strips(fidelity))

    def _strips(self, fidelity: Fidelity) -> Iterator[Strip]:
        across, up = self.grid
        for offset in range(1 - across, up):
            left, foot = max(-offset, 0), max(offset, 0)
            cells = min(across - left, up - foot)
            behaviour = self._strip(cells, fidelity)
            yield Strip((left, foot), (left + cells, foot + cells), behaviour)
            yield Strip((across - left, foot), (across - left - cells, foot + cells), behaviour)

    def _strip(self, cells: int, fidelity: Fidelity) -> Behaviour:
        """Every cell of the grid is crossed once, so the strips hold exactly the plate's volume."""
        inputs, steel = self.inputs, sections.steel(self.inputs.steel)
        pitch = self.width / self.grid[0]
        area, length = (
            self.thickness * pitch * math.cos(self.angle),
            cells * pitch / math.sin(self.angle),
        )
        law = inputs.tension_field(
            steel.E * area / length, steel.expected_ratio * steel.fy * area, 1
        )
        tears = inputs.ultimate_strain * length
        if fidelity.law != "elastic-plastic":
            law = Breakable(law, -length, tears)
        # Shortening only buckles a strip further, which harms nothing.
        return Behaviour(law, inputs.limits(tears), Limits(length, length, length))
