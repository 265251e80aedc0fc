"""The numbers that a code, a structural system and the user's settings together decide."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from quakesweep import codes
from quakesweep.design.gravity import CHARACTERISTIC, LIVE, Combination
from quakesweep.design.linear import Array
from quakesweep.design.settings import DesignSettings
from quakesweep.devices import Asce7System, Overstrength

# qS of the second generation: overstrength from all sources but redundancy.
_INHERENT_OVERSTRENGTH = 1.5

# EN 1998-1:2004, 6.2 and 6.6.3. The thesis's draft of the second generation keeps 1.25 for S355.
_GAMMA_OV = 1.25
_HARDENING_2004 = 1.1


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
    """Both under TPMC."""
    dc2_magnification: float = 2.0
    """Of the seismic forces on protected members in the second generation's DC2, as recalled."""
    drift_gen2: float = 0.02
    is_dual: bool = False
    """Whether ASCE 7 counts it as a dual system."""


@dataclass(frozen=True)
class Rules:
    settings: DesignSettings
    site: codes.Site
    system: System
    height: float
    seismic_gravity: Combination
    device_q: float | None = None
    """What the makers of the frame's device recommend."""
    drift_reduction: float = 1.0
    """The factor on the drifts that added damping earns."""
    added_damping: float = 0.0
    device_system: Asce7System | None = None
    """What the frame's device declares, whatever the site."""
    joint_oversize: float = 1.0
    """On the moments that beam-end devices are sized for, where only larger ones are stiff."""

    @property
    def listed_system(self) -> Asce7System | None:
        """The device's own system, if the site's code lists one."""
        return self.device_system if self.site.code == "asce7" else None

    @property
    def code_q(self) -> float:
        system = self.system
        # ASCE 7 lists such systems only as special ones. The lower classes keep the frame's R.
        if (listed := self.listed_system) and self.settings.ductility == 3:
            return float(listed.r_dual if system.is_dual else listed.r)
        by_code = {"ec8-2004": system.q_2004, "ec8-gen2": system.q_gen2, "asce7": system.r_asce7}
        return by_code[self.site.code][self.settings.ductility - 1]

    @property
    def q(self) -> float:
        return self.settings.q or self.allowed_q

    @property
    def allowed_q(self) -> float:
        """A device's own factor is for the highest class; the lower ones cap it."""
        if self.listed_system:
            return self.code_q
        if self.device_q and self.settings.ductility == 3:
            return self.device_q
        return min(self.device_q or self.code_q, self.code_q)

    @property
    def code_period(self) -> float:
        formula = (listed.ct, listed.x) if (listed := self.listed_system) else None
        return codes.code_period(self.site, self.system.family, self.height, formula)

    @property
    def hierarchy(self) -> Literal["tpmc", "2004", "gen2"]:
        """Whose rules protect the members that are not to yield."""
        method = self.settings.method
        if (self.settings.check_by if method == "given" else method) == "tpmc":
            return "tpmc"
        return "gen2" if self.site.code == "ec8-gen2" else "2004"

    @cached_property
    def overstrength(self) -> Overstrength:
        settings, system = self.settings, self.system
        material, hardening = {
            "tpmc": (system.material_overstrength, system.hardening),
            "2004": (_GAMMA_OV, _HARDENING_2004),
            "gen2": (_GAMMA_OV, system.hardening),
        }[self.hierarchy]
        return Overstrength(
            applies=settings.ductility >= (2 if self.hierarchy == "2004" else 3),
            material=settings.material_overstrength or material,
            hardening=settings.hardening_factor or hardening,
        )

    def magnification(self, omega: float) -> float:
        """Of the seismic forces on protected members, given the zones' least overstrength."""
        if self.settings.ductility == 1:
            return 1.0
        margins = self.overstrength
        factor = margins.material * margins.hardening * omega if margins.applies else omega
        if self.hierarchy == "gen2" and self.settings.ductility == 2:
            factor = self.settings.dc2_magnification or self.system.dc2_magnification
        return max(factor, 1.0)

    @property
    def drift_limit(self) -> float:
        by_code = {"ec8-2004": 0.0075, "ec8-gen2": self.system.drift_gen2, "asce7": 0.02}
        return self.settings.drift_limit or by_code[self.site.code]

    @property
    def checked_drift_share(self) -> float:
        """The drift that the code limits, over that of the design earthquake."""
        return self.settings.damage_reduction if self.site.code == "ec8-2004" else 1.0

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
        factor = self.settings.displacement_ratio * self.drift_reduction * self.checked_drift_share
        if self.site.code == "ec8-gen2" and periods[0] < self.site.corner_period:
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
        return self.settings.mass_correction or (0.85 if reduced else 1.0)

    @property
    def _gen2_overstrength(self) -> float:
        redundancy = self.system.redundancy if self.settings.ductility > 1 else 1.0
        return _INHERENT_OVERSTRENGTH * redundancy
