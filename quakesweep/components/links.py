"""Links of eccentrically braced frames. A link's rotation is its racking over its length."""

import math
from dataclasses import dataclass
from typing import Literal

from quakesweep.model.laws import Multilinear
from quakesweep.model.watched import Limits
from quakesweep.sections import ISection, Steel
from quakesweep.settings import Designed, Origin, Table, setting, times
from quakesweep.units import MM

RELUIS = "Landolfo and Zandonini (editors), the ReLUIS 2014-2016 report on steel structures"

# e Vp / Mp and the plastic rotation allowed there: EN 1998-1:2004, 6.8.2.
_SHORT, _SHORT_ROTATION = 1.6, 0.08
_LONG, _LONG_ROTATION = 3.0, 0.02

# Ultimate over plastic shear and moment, as in the ReLUIS study of dual eccentric frames.
SHEAR_HARDENING = 1.5
_MOMENT_HARDENING = 1.2

# Richards and Uang (2006), recalled: each corner over Vp, and the slope beyond it over the elastic.
_CORNERS = ((1.1, 0.03), (1.3, 0.015), (1.5, 0.002))

# Beyond any rotation that a link survives. The laws keep a slope up to here, since a link with
# flat laws in both shear and bending would be a mechanism.
_FAR = 0.5


def _failure_in_force(case: Designed) -> float | None:
    """Of the lowest link. Its limits share their elastic part: see `racking_limits`."""
    gauge = next((g for g in case.model.gauges if g.kind == "link" and g.storey == 1), None)
    if gauge is None or not (length := case.size("length_mm")):
        return None
    further = gauge.limits.near_collapse - gauge.limits.damage_limitation
    return float(case.table.damage_rotation + further / (length * MM))


class LinkModelling(Table):
    """How links of plain steel are modelled."""

    hardening: Literal["richards-uang", "reluis"] = setting(
        "richards-uang",
        "The shear law. `richards-uang` turns at 1.1, 1.3 and 1.5 Vp and follows cyclic tests. "
        "`reluis` rises straight from Vp to 1.5 Vp at 0.08 rad and, like that study, takes every "
        "link as short: it overrates longer ones.",
        Origin.RECALLED,
        "Richards and Uang (2006)",
    )
    damage_rotation: float = setting(
        0.005,
        "Plastic rotation of a link at damage limitation, in rad.",
        Origin.RECALLED,
        "FEMA 356, immediate occupancy",
        spread=(0.003, 0.01),
        gt=0,
        lt=_LONG_ROTATION,
    )
    failure_rotation: float | None = setting(
        None,
        "Plastic rotation at which a link fails, in rad. By default "
        "0.14 for a short link, as in the ReLUIS study, falling to 0.035 for a long one.",
        Origin.ASSUMED,
        spread=times(0.7, 1.3, of=_failure_in_force),
        ge=_LONG_ROTATION,
        le=0.3,
    )


@dataclass(frozen=True)
class Link:
    """A stiffened link without axial force. It yields in shear, in bending or in both."""

    section: ISection
    steel: Steel
    length: float
    """Clear of any rigid zones."""
    expected: float = 1.0
    """The yield strength to use over the nominal one."""
    bends: bool = True
    """False makes it a short link whatever its length."""
    flanges_only: bool = False
    """EN 1998-1 leaves the web out of the plastic moment. In tests it adds to it."""

    @property
    def web_area(self) -> float:
        return (self.section.depth - self.section.flange_thickness) * self.section.web_thickness

    @property
    def plastic_shear(self) -> float:
        fy = self.expected * self.steel.yield_strength(self.section)
        return fy * self.web_area / math.sqrt(3)

    @property
    def plastic_moment(self) -> float:
        section, flange = self.section, self.section.flange_thickness
        modulus = section.strong.plastic_modulus if self.bends else math.inf
        if self.bends and self.flanges_only:
            modulus = section.width * flange * (section.depth - flange)
        return self.expected * self.steel.yield_strength(section) * modulus

    @property
    def length_ratio(self) -> float:
        """e Vp / Mp."""
        return self.length * self.plastic_shear / self.plastic_moment

    @property
    def kind(self) -> Literal["short", "intermediate", "long"]:
        if self.length_ratio <= _SHORT:
            return "short"
        return "long" if self.length_ratio >= _LONG else "intermediate"

    @property
    def yield_shear(self) -> float:
        """With equal end moments."""
        return min(self.plastic_shear, 2 * self.plastic_moment / self.length)

    @property
    def ultimate_shear(self) -> float:
        """After hardening, with equal end moments."""
        bending = _MOMENT_HARDENING * 2 * self.plastic_moment / self.length
        return min(SHEAR_HARDENING * self.plastic_shear, bending)

    @property
    def shear_stiffness(self) -> float:
        """Shear force over the slip of the web."""
        return self.steel.G * self.web_area / self.length

    @property
    def stiffness(self) -> float:
        """Shear force over racking, with the ends held from turning."""
        bending = self.length**3 / (12 * self.steel.E * self.section.strong.inertia)
        return 1 / (bending + 1 / self.shear_stiffness)

    @property
    def rotation_limit(self) -> float:
        """The plastic rotation that the code allows."""
        share = min(max((self.length_ratio - _SHORT) / (_LONG - _SHORT), 0.0), 1.0)
        return _SHORT_ROTATION + share * (_LONG_ROTATION - _SHORT_ROTATION)


def shear_law(link: Link, modelling: LinkModelling) -> Multilinear:
    """Shear force against the slip of the web."""
    stiffness, shear, far = link.shear_stiffness, link.plastic_shear, _FAR * link.length
    if modelling.hardening == "reluis":
        return _hardening(stiffness, shear, SHEAR_HARDENING, _SHORT_ROTATION * link.length, far)
    slip, force, slope = 0.0, 0.0, stiffness
    points = []
    for corner, next_slope in _CORNERS:
        slip, force = slip + (corner * shear - force) / slope, corner * shear
        points.append((slip, force))
        slope = next_slope * stiffness
    return Multilinear((*points, (slip + far, force + slope * far)))


def hinge_law(link: Link, stiffness: float) -> Multilinear:
    """Moment against rotation at each end. `stiffness` comes from `split_flexibility`."""
    return _hardening(stiffness, link.plastic_moment, _MOMENT_HARDENING, _LONG_ROTATION, _FAR)


def racking_limits(link: Link, modelling: LinkModelling) -> Limits:
    """The last is where the link fails, which its laws do not simulate."""
    failure = modelling.failure_rotation or 1.75 * link.rotation_limit
    elastic = link.yield_shear / link.stiffness
    rotations = (modelling.damage_rotation, min(link.rotation_limit, failure), failure)
    return Limits(*(elastic + rotation * link.length for rotation in rotations))


def _hardening(
    stiffness: float, strength: float, ratio: float, reached_at: float, far: float
) -> Multilinear:
    """Rises from `strength` to `ratio` times that at a plastic deformation, then is nearly flat."""
    plastic = ((0.0, strength), (reached_at, ratio * strength), (far, 1.01 * ratio * strength))
    return Multilinear(tuple((slip + force / stiffness, force) for slip, force in plastic))
