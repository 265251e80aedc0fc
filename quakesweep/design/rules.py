"""The numbers that a code, a structural system and the user's settings together decide."""

from dataclasses import dataclass

from quakesweep import codes
from quakesweep.design.gravity import CHARACTERISTIC, LIVE, Combination
from quakesweep.design.linear import Array
from quakesweep.design.settings import DesignSettings
from quakesweep.devices import Overstrength

# qS of the second generation: overstrength from all sources but redundancy.
_INHERENT_OVERSTRENGTH = 1.5


@dataclass(frozen=True)
class System:
    """What the codes say of one structural system. Triples run from DC1 to DC3."""

    family: codes.System
    """For the code's period formula."""
    q_2004: tuple[float, float, float]
    q_gen2: tuple[float, float, float]
    r_asce7: tuple[float, float, float]
    redundancy: float
    """qR of the second generation."""
    material_overstrength: float
    hardening: float


@dataclass(frozen=True)
class Rules:
    settings: DesignSettings
    site: codes.Site
    system: System
    height: float
    seismic_gravity: Combination

    @property
    def code_q(self) -> float:
        system = self.system
        by_code = {"ec8-2004": system.q_2004, "ec8-gen2": system.q_gen2, "asce7": system.r_asce7}
        return by_code[self.site.code][self.settings.ductility - 1]

    @property
    def q(self) -> float:
        return self.settings.q or self.code_q

    @property
    def code_period(self) -> float:
        return codes.code_period(self.site, self.system.family, self.height)

    @property
    def overstrength(self) -> Overstrength:
        return Overstrength(
            applies=self.settings.ductility == 3,
            material=self.settings.material_overstrength or self.system.material_overstrength,
            hardening=self.settings.hardening_factor or self.system.hardening,
        )

    @property
    def drift_limit(self) -> float:
        return self.settings.drift_limit or (0.0075 if self.site.code == "ec8-2004" else 0.02)

    @property
    def theta_limit(self) -> float:
        if self.settings.theta_limit:
            return self.settings.theta_limit
        if self.site.code == "asce7":
            return min(0.5 / (self.q * self.settings.displacement_ratio), 0.25)
        return 0.3

    @property
    def theta_factor(self) -> float:
        """The code's stability coefficient over the elastic one, P / (K h)."""
        if self.site.code == "asce7":
            return 1.0
        factor = self.q * self.settings.displacement_ratio
        if self.site.code == "ec8-gen2":
            factor /= self._gen2_overstrength
        return max(factor, 1.0)

    @property
    def deflection_limits(self) -> tuple[tuple[str, Combination, float], ...]:
        """Each rule's name, its load and the least span over deflection."""
        return (
            ("deflection", CHARACTERISTIC, self.settings.span_over_deflection),
            ("live deflection", LIVE, self.settings.span_over_live_deflection),
        )

    def force_spectrum(self, periods: Array) -> Array:
        return self.site.design(periods, self.q, overstrength=min(self._gen2_overstrength, self.q))

    def drift_spectrum(self, periods: Array) -> Array:
        """Accelerations whose elastic drifts are those that the code limits.

        The lower bound of the design spectrum is for forces only.
        """
        factor = self.settings.displacement_ratio
        if self.site.code == "ec8-2004":
            factor *= self.settings.damage_reduction
        elif self.site.code == "ec8-gen2" and periods[0] < self.site.corner_period:
            # Stiff frames move more than the equal-displacement rule says.
            factor *= min((1 + (self.q - 1) * self.site.corner_period / periods[0]) / self.q, 3.0)
        return factor * self.site.elastic(periods)

    def least_base_shear(self, period: float, mass: float) -> float:
        """ASCE 7 scales forces up to those of the lateral force method, at a capped period."""
        if self.site.code != "asce7":
            return 0.0
        return mass * self.site.design(min(period, self.code_period), self.q)

    def mass_participation(self, period: float, storeys: int) -> float:
        """lambda of the lateral force method."""
        reduced = (
            self.site.code != "asce7" and storeys > 2 and period <= 2 * self.site.corner_period
        )
        return 0.85 if reduced else 1.0

    @property
    def _gen2_overstrength(self) -> float:
        redundancy = self.system.redundancy if self.settings.ductility > 1 else 1.0
        return _INHERENT_OVERSTRENGTH * redundancy
