"""ASCE 7 as FEMA P695 applies it, by seismic design category. Accelerations in m/s2."""

from dataclasses import dataclass

import numpy as np

from quakesweep.codes.spectrum import Array, System, damping_correction, decay, ramp
from quakesweep.units import G

CATEGORIES = {
    "Dmax": (1.50, 0.90),
    "Dmin": (0.75, 0.30),
    "Cmax": (0.75, 0.30),
    "Cmin": (0.50, 0.20),
    "Bmax": (0.50, 0.20),
    "Bmin": (0.25, 0.10),
}
"""S_MS and S_M1 in g: FEMA P695, tables 5-1A, 5-1B and 6-1."""

# Ct and x, for a height in feet.
_PERIOD = {
    "moment": (0.028, 0.80),
    "concrete": (0.016, 0.90),
    "eccentric": (0.030, 0.75),
    "concentric": (0.020, 0.75),
}
_FOOT = 0.3048
_DESIGN_OVER_MCE = 2 / 3


@dataclass(frozen=True)
class Spectrum:
    """As in P695, the spectra fall as 1/T without a long-period transition."""

    sms: float
    sm1: float

    @property
    def tc(self) -> float:
        """Ts, where the plateau ends."""
        return self.sm1 / self.sms

    def mce(self, periods: Array) -> Array:
        """S_MT."""
        return self.sms * decay(periods, self.tc)

    def elastic(self, periods: Array, damping: float = 0.05) -> Array:
        """The design earthquake. ASCE 7 gives it for 5 % damping; others use Eurocode's eta."""
        rising = ramp(periods, (0.0, 0.4), (0.2 * self.tc, damping_correction(damping)))
        return _DESIGN_OVER_MCE * self.mce(periods) * rising

    def design(self, periods: Array, r: float, lower_bound: bool = True) -> Array:
        """Cs g. P695 takes S1 as just under 0.6 g, so the near-fault minimum never applies."""
        floor = max(0.044 * _DESIGN_OVER_MCE * self.sms, 0.01 * G) if lower_bound else 0.0
        return np.maximum(_DESIGN_OVER_MCE * self.mce(periods) / r, floor)

    def code_period(
        self, system: System, height: float, formula: tuple[float, float] | None = None
    ) -> float:
        """Cu Ta, at least 0.25 s, with the height in m. `formula` replaces the family's Ct, x."""
        coefficient, exponent = formula or _PERIOD[system]
        sd1 = _DESIGN_OVER_MCE * self.sm1 / G
        upper_limit = np.interp(sd1, (0.10, 0.15, 0.20, 0.30), (1.7, 1.6, 1.5, 1.4))
        return max(float(upper_limit * coefficient * (height / _FOOT) ** exponent), 0.25)
