"""Where two linked columns and their links stand. One pair in the model stands for them all."""

from collections.abc import Sequence

from quakesweep.archetypes.builder import DIAPHRAGM_FACTOR, Builder, joint
from quakesweep.archetypes.inputs import FrameInputs
from quakesweep.archetypes.steel.candidates import Candidates, i_section
from quakesweep.archetypes.steel.frame import Building
from quakesweep.archetypes.systems.linked_columns.linked_columns_table import LinkedColumnSettings
from quakesweep.design.members import Sizes
from quakesweep.devices.column_link import ColumnLinkDevice
from quakesweep.model import Elastic, Truss
from quakesweep.sections import ISection

SIDES = ("left", "right")

USUAL_DEPTH = 0.4
"""Of a strong column, in m, until design has chosen one."""

# From the frame's first column to the nearer of the pair, in m. Only drawings depend on it.
_CLEARANCE = 1.0
# The area of the tie that joins a floor to the pair, in m2, before the diaphragm stiffens it.
_TIE_AREA = 0.002


class ColumnPair:
    """Levels count from 0 at the foot of a storey to `links(storey)` at the floor above it."""

    def __init__(self, building: Building, device: ColumnLinkDevice) -> None:
        self.building, self.device = building, device
        self._table = building.inputs.table(LinkedColumnSettings)
        self.count = self._table.pairs
        self.spacing = self._table.spacing or device.column_spacing.value

    def links(self, storey: int) -> int:
        usual = round(self.height(storey) / self.device.link_spacing.value)
        return self._table.links_per_storey or usual

    def link_levels(self, storey: int) -> range:
        """Columns on pins have one more link, at the ground."""
        on_pins = storey == 1 and not self.building.fixed_base
        return range(0 if on_pins else 1, self.links(storey) + 1)

    def height(self, storey: int) -> float:
        return self.building.layout.heights[storey - 1]

    def line(self, side: int) -> int:
        """They are numbered after the frame's own column lines."""
        return len(self.building.layout.lines) + side

    def node(self, storey: int, level: int, side: int) -> str:
        if level == 0 and storey > 1:
            storey, level = storey - 1, self.links(storey - 1)
        return f"{SIDES[side]} linked column {storey}, level {level}"

    def column_group(self, storey: int, side: int) -> str:
        return self.building.column_group(storey, self.line(side))

    def columns(self, sizes: Sizes, storey: int) -> Sequence[ISection]:
        return [i_section(sizes[self.column_group(storey, side)].section) for side in (0, 1)]

    def add_nodes(self, builder: Builder, storey: int, side: int) -> None:
        """Those of one column in one storey, and the floor's tie to the last of them."""
        x, foot = -_CLEARANCE - (1 - side) * self.spacing, builder.layout.levels[storey - 1]
        if storey == 1:
            builder.add_node(self.node(1, 0, side), x, 0.0, (True, True, self.building.fixed_base))
        links = self.links(storey)
        for level in range(1, links + 1):
            y = foot + self.height(storey) * level / links
            builder.add_node(self.node(storey, level, side), x, y)
        beside = joint(storey, 0) if side else self.node(storey, links, 1)
        tie = Elastic(DIAPHRAGM_FACTOR * self.building.steel.E * _TIE_AREA / self.spacing)
        builder.add(
            Truss(f"{SIDES[side]} tie {storey}", self.node(storey, links, side), beside, tie)
        )


def pair_candidates(inputs: FrameInputs) -> tuple[list[Candidates], list[Candidates]]:
    """[storey - 1]: for the strong columns, and for the links."""
    table, storeys = inputs.table(LinkedColumnSettings), inputs.frame.storeys

    def offered(listed: str, key: str) -> list[Candidates]:
        if inputs.design.method == "given":
            grid = inputs.members.grid(listed, storeys, 1)
            return [(i_section(section, f"members.{listed}"),) for (section,) in grid]
        ladder = inputs.members.ladder(f"linked_columns.{key}", getattr(table, key))
        return [tuple(i_section(section, f"linked_columns.{key}") for section in ladder)] * storeys

    return offered("linked_columns", "sections"), offered("links", "link_sections")
