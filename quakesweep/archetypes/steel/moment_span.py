"""One moment-resisting beam with its two joints: its geometry, and its elements."""

from dataclasses import dataclass, replace

from quakesweep.archetypes.builder import Builder
from quakesweep.codes import en1993
from quakesweep.components.hinge_limits import hinge_limits
from quakesweep.design.gravity import Span
from quakesweep.devices import BeamEnd, Fidelity
from quakesweep.devices.beam_hinge import beam_law
from quakesweep.errors import DesignError
from quakesweep.model import Beam, Elastic, Kind, split_flexibility
from quakesweep.model.flexibility import Flexibility
from quakesweep.sections import ISection, Steel

# The share of a bay that its columns and joints may take up.
_MOST_JOINT_SHARE = 0.8

# Where a joint has an element of its own: its hinge's share of the beam's flexibility, and how
# much stiffer than the beam that element is.
_JOINT_FLEXIBILITY = 0.05
_JOINT_STIFFENING = 100.0


@dataclass(frozen=True)
class MomentSpan:
    """Positions are measured from the axis of the left column."""

    name: str
    floor: int
    bay: int
    length: float
    faces: tuple[float, float]
    """From the axis of each column to its face."""
    section: ISection
    steel: Steel
    end: BeamEnd
    stiffened: float
    """The length that each joint makes rigid."""

    @property
    def crowding(self) -> float:
        """Above 1, the joints leave too little beam between them."""
        taken = sum(self.faces) + 2 * max(self.end.hinge_offset, self.end.rigid_length)
        return taken / (_MOST_JOINT_SHARE * self.length)

    def stations(self, offset: float) -> tuple[float, float]:
        """The two places at `offset` from the column faces."""
        # A crowded beam is refused in the end, but must stay fit for analysis until then.
        shrink = 1 / max(self.crowding, 1.0)
        left, right = (shrink * (face + offset) for face in self.faces)
        return left, self.length - right

    @property
    def hinges(self) -> tuple[float, float]:
        return self.stations(self.end.hinge_offset)

    @property
    def hinge_spacing(self) -> float:
        left, right = self.hinges
        return right - left

    @property
    def rigidity(self) -> float:
        return self.end.beam_stiffening * self.steel.E * self.section.strong.inertia

    def elastic_element(self, ends: tuple[str, str]) -> Beam:
        """As stiff in sway as the beam, wherever its hinges lie beside the stiffened lengths."""
        left, right = self.hinges
        stiffness, rigidity = self._flexibility(right - left)
        return Beam(
            self.name,
            *ends,
            self.steel.E * self.section.area,
            rigidity,
            hinges=(Elastic(self.end.stiffness(stiffness)),) * 2,
            rigid_zones=(left, self.length - right),
        )

    def build(
        self, builder: Builder, ends: tuple[str, str], fidelity: Fidelity, gravity: Span
    ) -> None:
        if self.crowding > 1:
            raise DesignError(
                f"Bay {self.bay + 1} is too short for its columns and joints at floor "
                f"{self.floor}. Lengthen it, or list it in frame.pinned_bays."
            )
        if self.end.spares_beam and self._beam_can_yield(fidelity, gravity):
            self._build_in_series(builder, ends, fidelity)
            return
        stiffness = self._flexibility(self.hinge_spacing).hinge_stiffness
        behaviour = self.end.behaviour(self.end.stiffness(stiffness), self.hinge_spacing, fidelity)
        beam = replace(self.elastic_element(ends), hinges=(behaviour.law, behaviour.law))
        builder.add_floor_beam(beam, self.floor, self.bay)
        if not behaviour.limits:
            limits = hinge_limits(behaviour.law, self.hinge_spacing, beam.flexural_rigidity)
            behaviour = replace(behaviour, limits=limits)
        kind: Kind = "joint" if self.end.spares_beam else "beam"
        builder.watch(self.name, "start", self.floor, behaviour, kind)
        builder.watch(self.name, "end", self.floor, behaviour, kind)

    def hinges_in_span(self, fidelity: Fidelity, gravity: Span) -> bool:
        """Whether the sway mechanism bends the beam between its ends more than it can bear."""
        moment, load = self.end.yield_moment(fidelity), gravity.between(*self.hinges)
        if not self.end.spares_beam:
            return max(load.reactions) > 2 * moment / load.length
        strength = self._beam_strength(fidelity)
        free = gravity.between(*self.stations(self.end.rigid_length))
        moment = min(moment * free.length / load.length, strength)
        return free.peak_sagging(moment, -moment) > 1.001 * strength * self.end.beam_sagging

    def _beam_strength(self, fidelity: Fidelity) -> float:
        factor = 1.0 if fidelity.law == "elastic-plastic" else fidelity.strength_factor
        return factor * en1993.plastic_moment(self.section, self.steel)

    def _flexibility(self, spacing: float, share: float = 1.0) -> Flexibility:
        """Of an element with hinges `spacing` apart, which is to have `share` of the beam's."""
        left, right = self.stations(self.stiffened)
        ratio, axis = spacing / (right - left), self.section.strong
        flexural = self.rigidity * ratio**3 / share
        return split_flexibility(
            flexural, spacing, self.steel.G * axis.elastic_shear_area * ratio / share
        )

    def _beam_can_yield(self, fidelity: Fidelity, gravity: Span) -> bool:
        """Whether the beam beyond a joint that should spare it is the weaker of the two."""
        (left, right), moment = self.hinges, self.end.yield_moment(fidelity)
        beyond = max(self.stations(self.end.rigid_length)[0] - left, 0.0)
        demand = gravity.between(left, right).moment(beyond, moment, -moment)
        return beyond > 0 and demand > self._beam_strength(fidelity) * self.end.beam_sagging

    def _build_in_series(self, builder: Builder, ends: tuple[str, str], fidelity: Fidelity) -> None:
        """Each joint as an element of its own, and a beam between them that can hinge."""
        whole, (left, right) = self.elastic_element(ends), self.stations(self.end.rigid_length)
        origin = builder.nodes[whole.start]
        first = builder.add_node(f"{self.name} left", origin.x + left, origin.y)
        last = builder.add_node(f"{self.name} right", origin.x + right, origin.y)

        stiffness, rigidity = self._flexibility(right - left, 1 - _JOINT_FLEXIBILITY)
        plastic = en1993.plastic_moment(self.section, self.steel)
        law = beam_law(
            self.section,
            self.steel,
            fidelity,
            stiffness=stiffness,
            span=right - left,
            design=plastic,
        )
        middle = Beam(self.name, first, last, whole.axial_rigidity, rigidity, (law, law))

        share, interior = self._flexibility(self.hinge_spacing, _JOINT_FLEXIBILITY)
        stiffness = self.end.stiffness(1 / (1 / share + self.hinge_spacing / (6 * interior)))
        behaviour = self.end.behaviour(stiffness, self.hinge_spacing, fidelity)
        stub = replace(whole, flexural_rigidity=_JOINT_STIFFENING * whole.flexural_rigidity)
        left_joint = replace(
            stub,
            name=f"{self.name} left joint",
            end=first,
            hinges=(behaviour.law, None),
            rigid_zones=(whole.rigid_zones[0], 0.0),
        )
        right_joint = replace(
            stub,
            name=f"{self.name} right joint",
            start=last,
            hinges=(None, behaviour.law),
            rigid_zones=(0.0, whole.rigid_zones[1]),
        )
        for beam in (left_joint, middle, right_joint):
            builder.add_floor_beam(beam, self.floor, self.bay)
        builder.watch(left_joint.name, "start", self.floor, behaviour, "joint")
        builder.watch(right_joint.name, "end", self.floor, behaviour, "joint")
