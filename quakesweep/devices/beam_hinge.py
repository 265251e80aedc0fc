"""A joint strong enough for the plastic hinge to form in the beam itself."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

from quakesweep.codes import en1993
from quakesweep.components import steel_hinges
from quakesweep.devices.base import Behaviour, Fidelity
from quakesweep.devices.beam_end import BeamEnd, BeamEndDemand, Moments
from quakesweep.model import Bilinear, Law
from quakesweep.sections import ISection, Steel


def perfectly_plastic(stiffness: float, strength: float) -> Bilinear:
    """With a trace of hardening, or a joint whose hinges all yield could turn freely."""
    return Bilinear(stiffness, strength, hardening_ratio=1e-5)


def beam_law(
    beam: ISection,
    steel: Steel,
    fidelity: Fidelity,
    *,
    stiffness: float,
    span: float,
    design: float,
    axial: float = 0.0,
) -> Law:
    """The hinge of a plain beam. `design` is the strength that capacity design gave it."""
    expected = fidelity.strength_factor
    if fidelity.law == "elastic-plastic":
        return perfectly_plastic(stiffness, design)
    if fidelity.law == "thesis":
        return steel_hinges.thesis_hinge(beam, steel, stiffness=stiffness, expected=expected)
    return steel_hinges.beam_hinge(
        beam,
        steel,
        stiffness=stiffness,
        length=span,
        expected=expected,
        unbraced_length=fidelity.beam_bracing,
        axial=axial,
    )


@dataclass(frozen=True)
class BeamHinge(BeamEnd):
    beam: ISection
    steel: Steel
    axial: float = 0.0

    @classmethod
    def beyond(cls, stiffened_length: float, demand: BeamEndDemand) -> Self:
        """The hinge that forms where a stiffened length of beam ends."""
        beam, steel, margins = demand.beam, demand.steel, demand.overstrength
        resistance = en1993.moment_resistance(beam, steel)
        factor = margins.material * margins.hardening if margins.applies else 1.0
        return cls(
            hinge_offset=stiffened_length,
            rigid_length=stiffened_length,
            resistance=Moments(resistance, resistance),
            capacity=Moments(factor * resistance, factor * resistance),
            spares_beam=False,
            beam=beam,
            steel=steel,
        )

    @property
    def sizes(self) -> Mapping[str, float | str]:
        return {"length_mm": round(1000 * self.rigid_length, 1)} if self.rigid_length else {}

    def carrying(self, axial: float) -> Self:
        return replace(self, axial=axial)

    def yield_moment(self, fidelity: Fidelity) -> float:
        if fidelity.law == "elastic-plastic":
            return self.capacity.sagging
        return fidelity.strength_factor * self.resistance.sagging

    def behaviour(self, stiffness: float, span: float, fidelity: Fidelity) -> Behaviour:
        law = beam_law(
            self.beam,
            self.steel,
            fidelity,
            stiffness=stiffness,
            span=span,
            design=self.capacity.sagging,
            axial=self.axial,
        )
        return Behaviour(law)
