"""Links that have moment bays beside them."""

from collections.abc import Sequence

import numpy as np

from quakesweep.archetypes.builder import Builder
from quakesweep.archetypes.steel.bracing_table import BracingSettings
from quakesweep.archetypes.steel.frame import Building
from quakesweep.archetypes.steel.moment_beams import MomentBeams, moment_beams
from quakesweep.archetypes.systems.eccentric.links import EccentricLinks, floor_forces
from quakesweep.design.members import Sizes
from quakesweep.design.structure import Trial
from quakesweep.devices.link import DualStorey


def dual_beams(
    building: Building, links: Sequence[EccentricLinks], bays: Sequence[int]
) -> list[MomentBeams]:
    """They give the frame its share of the resistance of the storey below them."""
    share = building.inputs.table(BracingSettings).frame_share

    def share_moment(floor: int, sizes: Sizes) -> float:
        braced = sum(group.storey_resistance(sizes) for group in links if group.storey == floor)
        return braced * share / (1 - share) * building.layout.heights[floor - 1] / (2 * len(bays))

    return moment_beams(building, bays, share_moment)


class DualLinks(EccentricLinks):
    """Their device has its say on the finished frame."""

    def build(self, builder: Builder, trial: Trial) -> None:
        super().build(builder, trial)
        links = [group for group in trial.structure.groups if isinstance(group, DualLinks)]
        if self is links[-1]:
            for caution in self.device.frame_cautions([_storey(g, links, trial) for g in links]):
                builder.note(caution)


def _storey(own: EccentricLinks, links: Sequence[EccentricLinks], trial: Trial) -> DualStorey:
    """Each part's stiffness is its shear over the storey's drift, under the design forces."""
    panel, linear, row = own.panel, trial.linear, own.storey - 1
    beside = [group for group in links if group.storey == own.storey]
    forces = floor_forces(trial)
    drift = float(np.diff(linear.flexibility @ forces, prepend=0.0)[row])
    beams = [
        g for g in trial.structure.groups if isinstance(g, MomentBeams) and g.storey == own.storey
    ]
    ends = np.abs(linear.sway_forces[:, 2:] @ forces).sum(axis=1)
    drawn = sum(float(ends[linear.row[member.name]]) for g in beams for member in g.members)
    return DualStorey(
        link=own.link(trial.sizes),
        storey=own.storey,
        span=panel.span,
        height=panel.height,
        link_storey_shear=sum(group.storey_resistance(trial.sizes) for group in beside),
        link_storey_stiffness=sum(
            g.panel.storey_shear(1 / g.drift_per_shear(trial)) for g in beside
        ),
        frame_shear=sum(group.joint_resistance(trial.sizes) for group in beams) / panel.height,
        frame_stiffness=drawn / panel.height / drift,
        lever=panel.lever,
    )
