"""A steel frame on a column grid, made of groups of members. Every steel archetype is one."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from quakesweep import design, sections
from quakesweep.archetypes.builder import Builder
from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.layout import Layout
from quakesweep.archetypes.registry import DesignedFrame
from quakesweep.components import steel_hinges
from quakesweep.components.steel_members import SteelMember
from quakesweep.design.gravity import DEAD, LIVE, Combination, LoadCase
from quakesweep.design.linear import Array
from quakesweep.design.members import Member, Sizes
from quakesweep.design.structure import ColumnGroup, Group, Trial
from quakesweep.devices import Fidelity
from quakesweep.model import Model
from quakesweep.sections import AxisName, Section, Steel


class Building:
    """What all the groups of one frame share."""

    def __init__(self, inputs: FrameInputs, system: design.System) -> None:
        self.inputs = inputs
        self.layout = Layout(inputs.frame, inputs.loads)
        self.steel = sections.steel(inputs.frame.steel)
        gravity = Combination(1.0, inputs.loads.psi2)
        advice = inputs.device.recommended_q
        self.rules = design.Rules(
            inputs.design,
            inputs.site,
            system,
            self.layout.levels[-1],
            gravity,
            device_q=advice.value if advice else None,
            device_system=inputs.device.asce7_system,
        )
        self.is_given = inputs.design.method == "given"
        self.fixed_base = inputs.frame.base == "fixed"

    @cached_property
    def fidelity(self) -> Fidelity:
        model = self.inputs.model
        return Fidelity(model.hinges, self.expected_ratio(self.steel), model.beam_bracing)

    def expected_ratio(self, steel: Steel) -> float:
        return self.inputs.model.strength_factor or steel.expected_ratio

    def column(self, section: Section, height: float, axis: AxisName = "strong") -> SteelMember:
        length = self.inputs.model.column_buckling_factor * height
        return SteelMember(section, self.steel, self.fidelity.strength_factor, length, length, axis)

    def beam(self, section: Section, length: float, span: float) -> SteelMember:
        """A `length` of floor beam, in a bay of `span`."""
        lateral = self.fidelity.beam_bracing or steel_hinges.usual_bracing(section, span)
        expected = self.fidelity.strength_factor
        return SteelMember(section, self.steel, expected, length, min(lateral, length))

    def brace(self, section: Section, steel: Steel, buckling_length: float) -> SteelMember:
        expected = self.expected_ratio(steel)
        return SteelMember(section, steel, expected, buckling_length, buckling_length)

    def watch_span(self, builder: Builder, member: Member, section: Section, moment: float) -> None:
        """A floor beam has no hinge within its span, so gravity must not take it that far."""
        beam = replace(self.beam(section, member.length, member.length), lateral_length=0.0)
        bar = beam.as_bar(f"span of {member.name}", "beam", member.storey, ())
        check = beam.as_elastic(bar, (), span_moment=moment)
        # It never changes, so one that holds need not be watched.
        if moment >= check.moments[0]:
            builder.watch_member(check)

    def axis(self, line: int) -> AxisName:
        return "weak" if line + 1 in self.inputs.frame.weak_axis_columns else "strong"

    def column_group(self, storey: int, line: int) -> str:
        """The name of the group that holds a column."""
        step = 1 if self.is_given else self.inputs.design.column_storeys
        return f"columns {storey - (storey - 1) % step}.{line + 1}"

    def column_face(self, sizes: Sizes, floor: int, line: int) -> float:
        """From a joint to the face of the column beneath it."""
        if not self.inputs.model.joint_zones:
            return 0.0
        return sizes[self.column_group(floor, line)].section.axis(self.axis(line)).depth / 2


class FrameGroup(Group):
    """A group that can put its members into a model."""

    @abstractmethod
    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        """For design: an elastic element for each member, under the member's name."""

    @abstractmethod
    def build(self, builder: Builder, trial: Trial) -> None:
        """For analysis: the members of the finished design, with their laws and gauges."""


class FrameColumns(FrameGroup, ColumnGroup):
    pass


@dataclass(frozen=True)
class SteelFrame:
    building: Building
    groups: Sequence[FrameGroup]
    columns: Sequence[FrameColumns]

    @property
    def fixed_base(self) -> bool:
        return self.building.fixed_base

    def floor_weights(self, combination: Combination) -> Array:
        return self.building.layout.floor_weights(combination)

    def linear(self, sizes: Sizes) -> tuple[Model, LoadCase, LoadCase]:
        builder = Builder(self.building.layout, fixed_base=self.fixed_base)
        for group in (*self.columns, *self.groups):
            group.build_linear(builder, sizes)
        return builder.unloaded_model(), builder.load_case(DEAD), builder.load_case(LIVE)

    def design(self) -> DesignedFrame:
        building, inputs = self.building, self.building.inputs
        trial = design.size(self, building.rules)
        builder = Builder(building.layout, fixed_base=self.fixed_base)
        for group in (*self.columns, *self.groups):
            group.build(builder, trial)
        # A system that the code lists is held to the code's factor, not to the device's.
        rules = building.rules
        replaced = list(inputs.device.q_cautions(rules.q)) if rules.listed_system else []
        notes = [
            caution
            for device in filter(None, (inputs.device, inputs.joint))
            for caution in device.cautions(inputs.frame.storeys, rules.q)
            if caution not in replaced
        ]
        if not building.is_given and (inputs.members.beams or inputs.members.columns):
            notes.append('The sections listed in [members] count only with method = "given".')
        return DesignedFrame(
            builder.model(inputs.analysis_gravity, inputs.damping.of_model),
            design.summarise(trial, [*notes, *builder.notes]),
        )
