"""A device that the study file describes: by its backbone, a cyclic test or a calibrated law."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, ValidationInfo, model_validator

from quakesweep.devices import fitting, measured
from quakesweep.devices.base import POOR_FIT
from quakesweep.devices.brace import Forces
from quakesweep.devices.calibrated import CalibratedLaw
from quakesweep.devices.fitting import Shape
from quakesweep.devices.fuse import (
    ApexFuse,
    BraceFuse,
    Duty,
    Fuse,
    FuseDevice,
    LimitShares,
    require_beyond_yield,
    whole,
)
from quakesweep.devices.inputs import ByStorey, check_by_storey, of_storey, study_path
from quakesweep.devices.joint_fuse import JointFuse
from quakesweep.devices.link_fuse import LinkFuse
from quakesweep.devices.loops import Flag, Kinematic, Loop, Pinching, Rounded
from quakesweep.devices.registry import register
from quakesweep.devices.whole_brace import WholeBrace
from quakesweep.errors import InputError
from quakesweep.model.laws import Points
from quakesweep.settings import Origin, setting

# Both millimetres and milliradians.
_MILLI = 1e-3
_EXAMPLE = ((4.0, 100.0), (80.0, 130.0))
# Beyond these errors in force and in energy, a fit is reported as poor.
_POOR_FORCE, _POOR_ENERGY = 0.12, 0.05


class _Described(LimitShares, FuseDevice):
    """Deformations are in mm and forces in kN; in mrad and kNm at a joint, and kN in a link."""

    quantities: ClassVar[tuple[measured.Quantity, measured.Quantity]] = measured.LINEAR
    validity: ClassVar[str] = (
        "As good as your backbone or test. A fitted law fails at the largest deformation tested. "
        "Only a law from `quakesweep calibrate` has fatigue, or loses strength by cycles."
    )

    backbone: Points = setting(
        (), "Of one unit: [deformation, force] from yield to failure, in mm and kN (mrad and kNm)."
    )
    negative_backbone: Points = setting(
        (), 'In compression or hogging, as magnitudes, where it differs. Needs loop = "pinched".'
    )
    test: str | None = setting(None, "A table of one unit's cyclic test, to fit the law to.")
    test_units: tuple[str, str] | None = setting(
        None, 'Of deformation and force, as ["in", "kip"], where the headings do not end in them.'
    )
    history: Points = setting((), "The test itself, in the backbone's units. Read from test.")
    law: CalibratedLaw | None = setting(None, "As `quakesweep calibrate` writes it.")
    loop: Literal["kinematic", "rounded", "pinched", "flag"] | None = setting(
        None, 'Default: "kinematic" for a backbone, and the closest of the others for a test.'
    )
    pinch_deformation: float = setting(
        0.5, "A pinched backbone's pinch point, as a share of the way.", Origin.ASSUMED, gt=0, le=1
    )
    pinch_force: float = setting(
        0.4, "The same point's share of the force.", Origin.ASSUMED, ge=0, le=1
    )
    flag_height: float = setting(
        0.7, "Of a flag backbone's loop, over the yield force.", Origin.ASSUMED, gt=0, lt=2
    )
    ultimate: float | None = setting(
        None, "Deformation at failure, to cut or extend the last branch to.", gt=0, le=10_000
    )
    sizing: Literal["count", "scale"] = setting(
        "count", "Whole units side by side, or one unit with its forces scaled to the demand."
    )
    units: ByStorey[Annotated[float, Field(ge=0.01, le=1000)]] = setting(
        (), "Units side by side, by storey, in place of automatic sizing."
    )
    partial_factor: float = setting(
        1.0, "Yield force over design resistance.", Origin.ASSUMED, ge=0.3, le=3
    )
    overstrength: float = setting(
        1.1, "Force on protected members over the device's largest.", Origin.ASSUMED, ge=1, le=3
    )

    @model_validator(mode="before")
    @classmethod
    def _read_test(cls, table: Any, info: ValidationInfo) -> Any:
        """Workers may not see the file, so its numbers become an input."""
        if isinstance(table, dict) and isinstance(table.get("test"), str):
            units = table.get("test_units") or ()
            if (
                not table.get("history")
                and isinstance(units, list | tuple)
                and len(units) in (0, 2)
            ):
                path = study_path(table["test"], info)
                history = measured.read_test(path, cls.quantities, tuple(map(str, units)))
                return {**table, "history": history}
        return table

    @model_validator(mode="after")
    def _describes_a_law(self) -> Self:
        if self.law:
            if self.history or self.backbone or self.negative_backbone or self.loop:
                raise InputError("A calibrated law needs no backbone, test or loop. Remove them.")
            self.law.check_ultimate(self.ultimate)
            return self
        if self.history:
            if self.backbone or self.negative_backbone:
                raise InputError("Give a backbone or a test, not both.")
            if self.loop == "kinematic":
                raise InputError('A test is fitted with loop = "rounded", "pinched" or "flag".')
            measured.check_history(self.history)
            return self
        tension, compression, _ = self._stated()
        for key, side in (("backbone", tension), ("negative_backbone", compression)):
            _check_backbone(key, side, self.loop or "kinematic")
            if self.ultimate:
                require_beyond_yield("ultimate", self.ultimate, side[0][0])
        if self.negative_backbone and self.loop != "pinched":
            raise InputError('negative_backbone needs loop = "pinched": the others are symmetric.')
        return self

    def check_storeys(self, storeys: int) -> None:
        check_by_storey("units", self.units, storeys)

    def cautions(self, storeys: int, q: float) -> Iterator[str]:
        yield from super().cautions(storeys, q)
        if self.law:
            yield from self.law.cautions(self.ultimate)
        elif self.history:
            fit = fitting.fit(self.history, self.loop)
            if fit.force_error > _POOR_FORCE or abs(fit.energy_ratio - 1) > _POOR_ENERGY:
                yield (
                    f"{POOR_FIT} forces differ by {fit.force_error:.0%} of the "
                    f"peak, and it dissipates {fit.energy_ratio:.0%} of the energy."
                )
        elif not self.backbone:
            yield f"'{self.type}' has no backbone and no test, so it follows a made-up example."

    def fuse(self, duty: Duty) -> Fuse:
        (tension, compression, loop), peaks, sizes = self._unit()
        resistance = min(tension[0][1], compression[0][1]) / self.partial_factor
        needed = duty.force / resistance
        needed = whole(needed) if self.sizing == "count" else self._scale(needed)
        count, stretch = of_storey(self.units, duty.storey) or needed, self._stretch(duty)
        tension, compression = (
            tuple((stretch * at, count * force) for at, force in side)
            for side in (tension, compression)
        )
        ends = tension[-1][0], compression[-1][0]
        fuse = Fuse(
            sizes={"units": count, **sizes},
            resistance=count * resistance,
            envelope=tension,
            compression=compression,
            loop=loop,
            limits=self.limits(min(ends)),
            capacity=Forces(*(self.overstrength * count * peak for peak in peaks)),
        )
        return self.law.complete(fuse, stretch, count) if self.law else fuse

    def _scale(self, needed: float) -> float:
        """In hundredths. A calibrated unit may be far too strong for those, so it has 3 digits."""
        steps = 100 * 10 ** max(-math.floor(math.log10(needed)), 0) if self.law else 100
        return float(whole(steps * needed) / steps)

    def _stretch(self, duty: Duty) -> float:
        """From the unit's deformations to the fuse's."""
        return _MILLI

    def _unit(self) -> tuple[Shape, Forces, dict[str, float | str]]:
        """Its envelopes up to failure, its largest forces, and what design reports of its fit."""
        if law := self.law:
            shape = Shape(*law.envelopes(self.ultimate), Kinematic())
            return shape, Forces(*law.peak_force), {"fitted_loop": law.family}
        if not self.history:
            shape = self._stated()
            peaks = Forces(*(max(force for _, force in side) for side in shape[:2]))
            return _until(shape, self.ultimate, 1.0), peaks, {}
        fit, forces = fitting.fit(self.history, self.loop), [force for _, force in self.history]
        sizes: dict[str, float | str] = {
            "fitted_loop": fit.name,
            "force_error": round(fit.force_error, 3),
            "energy_ratio": round(fit.energy_ratio, 3),
        }
        # A hair beyond the last point, which the device has survived.
        return _until(fit.shape, self.ultimate, 1.0001), Forces(max(forces), -min(forces)), sizes

    def _stated(self) -> Shape:
        loops: dict[str, Loop] = {
            "kinematic": Kinematic(),
            "rounded": Rounded(),
            "pinched": Pinching(self.pinch_deformation, self.pinch_force),
            "flag": Flag(self.flag_height),
        }
        backbone = self.backbone or _EXAMPLE
        return Shape(backbone, self.negative_backbone or backbone, loops[self.loop or "kinematic"])


def _check_backbone(key: str, points: Points, loop: str) -> None:
    most = {"rounded": 2, "pinched": 3}.get(loop, 10)
    if not 2 <= len(points) <= most:
        raise InputError(
            f'{key} has {len(points)} points. With loop = "{loop}", give at least the yield and '
            f"the failure point, and at most {most}."
        )
    if min(min(point) for point in points) <= 0:
        raise InputError(f"{key}: give magnitudes above zero, and leave out the origin.")
    if points[-1][0] < 1:
        raise InputError(f"{key} ends at {points[-1][0]:g}. Give deformations in mm or mrad.")
    slope = stiffness = points[0][1] / points[0][0]
    for (near, near_force), (far, force) in pairwise(points):
        if far <= near:
            raise InputError(f"{key}: the deformations must rise, but {far:g} follows {near:g}.")
        earlier, slope = slope, (force - near_force) / (far - near)
        if slope >= stiffness:
            raise InputError(f"{key}: the branch up to {far:g} is as steep as the elastic one.")
        if loop != "pinched" and slope < 0:
            raise InputError(f'{key} falls after {near:g}, which only loop = "pinched" can follow.')
        if loop == "kinematic" and slope > earlier * (1 + 1e-9):
            raise InputError(f'{key} steepens after {near:g}. Use loop = "pinched" or "flag".')


def _until(shape: Shape, failure: float | None, margin: float) -> Shape:
    """Cut or extended along its last branch."""

    def side(points: Points) -> Points:
        end = max(failure or margin * points[-1][0], 1.01 * points[0][0])
        kept = [point for point in points[:-1] if point[0] < end]
        (near, near_force), (far, force) = points[len(kept) - 1 : len(kept) + 1]
        last = near_force + (force - near_force) * (end - near) / (far - near)
        # A falling branch ends where next to nothing is left.
        if last < (least := min(0.01 * near_force, force)):
            end, last = near + (least - near_force) * (far - near) / (force - near_force), least
        return (*kept, (end, last))

    tension, loop = side(shape.tension), shape.loop
    if isinstance(loop, Rounded):
        further = math.pow(tension[-1][0] / shape.tension[-1][0], 0.8)
        loop = replace(loop, growth=(further * loop.growth[0], further * loop.growth[1]))
    return Shape(tension, side(shape.compression), loop)


@register
class Generic(_Described, BraceFuse):
    """Your own backbone or cyclic test, in line with each brace."""

    type: Literal["generic"] = "generic"


@register
class GenericApex(_Described, ApexFuse):
    """Your own backbone or cyclic test, in shear at the tip of a chevron."""

    type: Literal["generic-apex"] = "generic-apex"


@register
class GenericJoint(_Described, JointFuse):
    """Your own moment-rotation backbone or cyclic test, at the ends of the beams."""

    quantities: ClassVar[tuple[measured.Quantity, measured.Quantity]] = measured.ANGULAR

    type: Literal["generic-joint"] = "generic-joint"


@register
class GenericBrace(_Described, WholeBrace):
    """Your own backbone or cyclic test of a whole brace, from end to end."""

    type: Literal["generic-brace"] = "generic-brace"
    unit_length: float | None = setting(
        None,
        "Of the unit, in m. Deformations then grow with each diagonal's length. Without it, every "
        "diagonal has those of the unit.",
        ge=0.1,
        le=50,
    )

    def _stretch(self, duty: Duty) -> float:
        return _MILLI * (duty.length / self.unit_length if self.unit_length else 1.0)


@register
class GenericLink(_Described, LinkFuse):
    """Your own shear-rotation backbone or cyclic test, as the link of an eccentric frame."""

    quantities: ClassVar[tuple[measured.Quantity, measured.Quantity]] = measured.RACKING

    type: Literal["generic-link"] = "generic-link"

    def _stretch(self, duty: Duty) -> float:
        return _MILLI * duty.length
