"""One concrete beam or column: its element, the limits on its rotations and its brittle checks."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from quakesweep.archetypes.systems.concrete.concrete_table import ConcreteSettings
from quakesweep.codes import en1998_3, sezen_moehle
from quakesweep.components.concrete_hinges import ConcreteHinge, concrete_hinge
from quakesweep.model import Backbone, Beam, ForceCheck, Gauge, Kind, Limits, Part, Resistance
from quakesweep.sections.concrete import ConcreteSection, Materials

ENDS: tuple[Part, Part] = ("start", "end")


@dataclass(frozen=True)
class ConcreteMember:
    name: str
    storey: int
    section: ConcreteSection
    settings: ConcreteSettings
    length: float
    """Between the faces of its joints."""
    shear_span: float
    compression: float | None = None
    """From gravity, in a column. None for a beam."""

    @cached_property
    def hinge(self) -> ConcreteHinge:
        settings = self.settings
        return concrete_hinge(
            self._with(settings.mean),
            pinch=(settings.pinch_force, settings.pinch_deformation),
            stiffness_ratio=settings.stiffness_ratio,
        )

    def element(self, start: str, end: str, rigid_zones: tuple[float, float]) -> Beam:
        law, axial = self.hinge.law, self.settings.mean.concrete_modulus * self.section.area
        rigidity = self.hinge.flexural_rigidity
        return Beam(self.name, start, end, axial, rigidity, (law, law), rigid_zones)

    def gauges(self) -> Iterator[Gauge]:
        """A column with no strength left is taken to drop its floor, whatever holds it sideways."""
        law = self.hinge.law
        sagging = self._limits(self.section, law.positive)
        hogging = self._limits(self.section.flipped, law.negative)
        failure = None if self.compression is None else self.hinge.exhaustion
        kind: Kind = "beam" if self.compression is None else "column"
        for end in ENDS:
            yield Gauge(self.name, end, self.storey, sagging, hogging, failure=failure, kind=kind)

    def beam_checks(self, reactions: tuple[float, float]) -> Iterator[ForceCheck]:
        """`reactions` are those of its clear span under gravity."""
        for end, reaction in zip(ENDS, (reactions[0], -reactions[1]), strict=True):
            yield self._shear_check(f"shear at the {end}", (end,), reaction, *self._shear())

    def column_checks(self) -> Iterator[ForceCheck]:
        settings, section = self.settings, self.section
        # The code's formula at mean strengths outlasts a lightly tied column: see the validation.
        best = sezen_moehle.shear_strength(self._with(settings.mean, section.flipped))
        yield self._shear_check("shear", ENDS, 0.0, best, self._shear()[1])
        levels = (settings.mean, settings.brittle)
        mean, by_code = (en1998_3.crushing_resistance(self._with(level)) for level in levels)
        if mean and by_code:
            yield self._shear_check("web crushing", ENDS, 0.0, mean, by_code)
        for rule, sense, strengths in (
            ("compression", -1.0, [section.squash_load(level) for level in levels]),
            ("tension", 1.0, [section.steel_area * level.fy for level in levels]),
        ):
            strength, resistance = map(Resistance, strengths)
            terms: tuple[tuple[str, Part, float], ...] = ((self.name, "axial", sense),)
            name = f"{self.name} {rule}"
            yield ForceCheck(
                name, self.storey, terms, strength, resistance, both_senses=False, kind="column"
            )

    def _with(
        self, materials: Materials, section: ConcreteSection | None = None
    ) -> en1998_3.Member:
        compression = self.compression or 0.0
        return en1998_3.Member(section or self.section, materials, self.shear_span, compression)

    def _limits(self, section: ConcreteSection, side: Backbone) -> Limits:
        settings, member = self.settings, self._with(self.settings.ductile, section)
        if settings.rotation_capacity == "empirical":
            ultimate = en1998_3.empirical_rotation(member, detailed=settings.seismic_detailing)
        else:
            ultimate = en1998_3.plastic_hinge_rotation(member)
        near_collapse = ultimate / settings.rotation_factor
        significant = en1998_3.significant_damage_rotation(near_collapse)
        chord = (min(en1998_3.yield_rotation(member), significant), significant, near_collapse)
        return Limits(*(self.hinge.share_of(rotation, side) for rotation in chord))

    def _shear(self) -> tuple[en1998_3.ShearResistance, en1998_3.ShearResistance]:
        """At the mean strengths and at the code's. A beam's shear peaks where it hogs."""
        hogging, settings = self.section.flipped, self.settings
        mean = en1998_3.shear_resistance(self._with(settings.mean, hogging))
        # The depth of the compression zone belongs to the member as it is, not to its margins.
        unloaded = self._with(settings.brittle, hogging)._replace(compression=0.0)
        return mean, en1998_3.shear_resistance(unloaded)._replace(gain=mean.gain)

    def _shear_check(
        self,
        rule: str,
        hinges: tuple[Part, ...],
        offset: float,
        mean: en1998_3.ShearResistance,
        by_code: en1998_3.ShearResistance,
    ) -> ForceCheck:
        return ForceCheck(
            f"{self.name} {rule}",
            self.storey,
            ((self.name, "start", -1 / self.length), (self.name, "end", 1 / self.length)),
            strength=self._resistance(mean, 1.0),
            resistance=self._resistance(by_code, self.settings.shear_factor),
            offset=offset,
            hinges=tuple((self.name, end) for end in hinges),
            column="" if self.compression is None else self.name,
        )

    def _resistance(self, shear: en1998_3.ShearResistance, factor: float) -> Resistance:
        at_yield = en1998_3.yield_rotation(self._with(self.settings.mean, self.section.flipped))
        first, last = (
            self.hinge.share_of(ductility * at_yield, self.hinge.law.negative)
            for ductility in shear.fading
        )
        fresh, loss, gain = (value / factor for value in (shear.fresh, shear.loss, shear.gain))
        return Resistance(fresh, loss, gain, shear.most, (first, last))
