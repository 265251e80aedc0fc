"""Second-generation EN 1998-1-1: horizontal spectra. Accelerations in m/s2.

The standard's text was not at hand; docs/components.md says where each part was read.
"""

from dataclasses import dataclass

import numpy as np

from quakesweep.codes.spectrum import Array, damping_correction, decay, ramp
from quakesweep.units import G

TA = 0.02
FA = 2.5
"""The plateau over the peak ground acceleration."""
_T_BETA = 1.0

# F = F0 (1 - k S/g), as (F0, k) for F_alpha and then for F_beta. E and F are recalled.
_SITE_FACTORS = {
    "A": ((1.0, 0.0), (1.0, 0.0)),
    "B": ((1.3, 0.1), (1.6, 0.2)),
    "C": ((1.6, 0.2), (2.3, 0.3)),
    "D": ((1.8, 0.3), (3.2, 1.0)),
    "E": ((2.2, 0.5), (3.2, 1.0)),
    "F": ((1.7, 0.3), (4.0, 1.0)),
}


def default_s_beta(s_alpha: float) -> float:
    """The reference acceleration at 1 s, where no map gives it, from that of the plateau."""
    return s_alpha * (0.2 if s_alpha < 2.5 else 0.3 if s_alpha < 5.0 else 0.4)


def site_factors(category: str, s_alpha: float, s_beta: float) -> tuple[float, float]:
    """The default F_alpha and F_beta, from the accelerations on rock."""
    (short, short_loss), (long, long_loss) = _SITE_FACTORS[category]
    return short * (1 - short_loss * s_alpha / G), long * (1 - long_loss * s_beta / G)


@dataclass(frozen=True)
class Spectrum:
    s_alpha: float
    """The plateau on rock, for the return period."""
    s_beta: float
    """The acceleration at 1 s on rock, for the return period."""
    f_alpha: float
    f_beta: float
    topography: float = 1.0

    @property
    def plateau(self) -> float:
        return self.topography * self.f_alpha * self.s_alpha

    @property
    def tb(self) -> float:
        return min(max(self.tc / 4, 0.05), 0.10)

    @property
    def tc(self) -> float:
        return self.f_beta * self.s_beta * _T_BETA / (self.f_alpha * self.s_alpha)

    @property
    def td(self) -> float:
        return max(2.0, 1 + self.s_beta)

    def elastic(self, periods: Array, damping: float = 0.05) -> Array:
        rising = ramp(periods, (TA, 1 / FA), (self.tb, damping_correction(damping)))
        return self.plateau * rising * decay(periods, self.tc, self.td)

    def reduced(self, periods: Array, q: float, overstrength: float, beta: float) -> Array:
        """Sr, no lower than `beta` times the peak acceleration on rock.

        `overstrength` is qR qS, the part of q that also holds for a rigid structure.
        """
        reduction = ramp(periods, (TA, min(overstrength, q)), (self.tb, q))
        return np.maximum(self.elastic(periods) / reduction, beta * self.s_alpha / FA)
