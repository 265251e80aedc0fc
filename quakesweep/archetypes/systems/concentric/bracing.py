"""The geometry of concentric bracing, and what all its groups in one frame share."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Literal, NamedTuple, Protocol, TypeAlias

from quakesweep import sections
from quakesweep.archetypes.builder import Builder, joint
from quakesweep.archetypes.steel.bracing_table import BracingSettings
from quakesweep.archetypes.steel.frame import Building
from quakesweep.archetypes.steel.moment_beams import ShareMoment
from quakesweep.design.members import Sizes
from quakesweep.devices import ApexDevice, BraceDevice, Conventional, Fidelity
from quakesweep.devices.brace import BraceRules

Pattern: TypeAlias = Literal["chevron", "v", "x"]


class Ends(NamedTuple):
    lower: str
    upper: str


class ResistsShear(Protocol):
    @property
    def storey(self) -> int: ...

    def shear_resistance(self, sizes: Sizes) -> float: ...


class Bracing:
    def __init__(self, building: Building, pattern: Pattern, *, is_dual: bool) -> None:
        inputs = building.inputs
        self.building, self.pattern, self.bays = building, pattern, inputs.frame.braced
        self.settings = inputs.table(BracingSettings)
        self.steel = sections.steel(self.settings.steel or inputs.frame.steel)
        self.frame_share = self.settings.frame_share if is_dual else 0.0
        device = inputs.device
        self.apex = device if isinstance(device, ApexDevice) and pattern != "x" else None
        self.device = device if isinstance(device, BraceDevice) else Conventional()
        self.is_split = self.device.splits_storey

    @cached_property
    def rules(self) -> BraceRules:
        rules = self.building.rules
        return BraceRules(
            edition="gen2" if rules.site.code == "ec8-gen2" else "2004",
            ductility=rules.settings.ductility,
            storeys=len(self.building.layout.floors),
            design_drift=rules.settings.design_rotation if rules.hierarchy == "tpmc" else None,
        )

    @cached_property
    def fidelity(self) -> Fidelity:
        factor = self.building.expected_ratio(self.steel)
        return replace(self.building.fidelity, strength_factor=factor)

    @property
    def buckles(self) -> bool:
        return self.device.buckles and not self.apex

    @property
    def tension_only(self) -> bool:
        """The second generation counts the compressed diagonals of a plain X in DC3."""
        both = self.rules.edition == "gen2" and self.rules.ductility == 3 and not self.is_split
        return self.pattern == "x" and self.buckles and not both

    @property
    def buckling_factor(self) -> float:
        """Where braces cross, the one in tension holds the other at mid-length."""
        held = self.pattern == "x" and self.buckles and not self.is_split
        return self.settings.buckling_factor or (0.5 if held else 1.0)

    @property
    def split_lines(self) -> set[int]:
        return {bay + side for bay in self.bays for side in (0, 1)} if self.is_split else set()

    def share_moment(self, groups: Sequence[ResistsShear], moment_bays: int) -> ShareMoment:
        """The beams of a floor give the frame its share of the resistance of the storey below."""

        def moment(floor: int, sizes: Sizes) -> float:
            braced = sum(group.shear_resistance(sizes) for group in groups if group.storey == floor)
            shear = braced * self.frame_share / (1 - self.frame_share)
            return shear * self.building.layout.heights[floor - 1] / (2 * moment_bays)

        return moment

    def tip_storey(self, floor: int) -> int | None:
        """The storey whose braces meet on the beam of `floor`."""
        storey = {"chevron": floor, "v": floor + 1, "x": 0}[self.pattern]
        return storey if storey in self.building.layout.floors else None


class Panel:
    """One bay of one storey."""

    def __init__(self, bracing: Bracing, storey: int, bay: int) -> None:
        self.bracing, self.storey, self.bay = bracing, storey, bay
        layout = bracing.building.layout
        self.height, self.width = layout.heights[storey - 1], layout.bays[bay]
        run = self.width if bracing.pattern == "x" and not bracing.is_split else self.width / 2
        rise = self.height / 2 if bracing.is_split else self.height
        self.length, self.angle = math.hypot(run, rise), math.atan2(rise, run)
        self.tip = f"brace tip {storey}.{bay + 1}"
        """Where the braces meet, unless they run from corner to corner."""
        self.tip_floor = storey - 1 if bracing.pattern == "v" else storey

    @cached_property
    def diagonals(self) -> Sequence[Ends]:
        """A sway to the right stretches the first, the third..., and shortens the others."""
        (left, right), (top_left, top_right) = (
            (joint(floor, self.bay), joint(floor, self.bay + 1))
            for floor in (self.storey - 1, self.storey)
        )
        below = Ends(left, self.tip), Ends(right, self.tip)
        above = Ends(self.tip, top_right), Ends(self.tip, top_left)
        if self.bracing.is_split:
            return *below, *above
        if self.bracing.pattern == "x":
            return Ends(left, top_right), Ends(right, top_left)
        return below if self.bracing.pattern == "chevron" else above

    def add_tip(self, builder: Builder, *, on_beam: bool) -> None:
        """Only a beam stops the node from spinning, and the ground holds it altogether."""
        layout = builder.layout
        x, y = layout.lines[self.bay] + self.width / 2, layout.levels[self.tip_floor]
        if self.bracing.is_split:
            y -= self.height / 2
        grounded = on_beam and not self.tip_floor
        builder.add_node(self.tip, x, y, (grounded, grounded, grounded or not on_beam))
