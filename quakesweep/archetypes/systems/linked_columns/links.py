"""The links of one storey, between two linked columns."""

from collections.abc import Sequence

from quakesweep.archetypes.builder import Builder
from quakesweep.archetypes.steel.candidates import Candidates, i_section
from quakesweep.archetypes.steel.frame import FrameGroup
from quakesweep.archetypes.systems.linked_columns.pair import USUAL_DEPTH, ColumnPair
from quakesweep.design.members import Choice, Mechanism, Member, Sizes, Utilisations
from quakesweep.design.structure import Trial
from quakesweep.devices.column_link import ColumnLink
from quakesweep.devices.link import LinkDemand, LinkLaws
from quakesweep.model.multiples import side_by_side
from quakesweep.sections import Section

# EN 1998-1, 6.6.2 and 6.8.2.
_MOST_AXIAL_RATIO = 0.15
_MOST_SPREAD = 1.25

# Columns that would leave a link less of their spacing than this are refused by its checks.
_LEAST_CLEAR_SHARE = 0.1


class ColumnLinks(FrameGroup):
    kind = "link"
    stack = "links"

    def __init__(self, pair: ColumnPair, storey: int, offered: Candidates) -> None:
        self.pair, self.name = pair, f"links {storey}"
        self._names = {level: f"link {storey}.{level}" for level in pair.link_levels(storey)}
        self.members = [Member(self._names[pair.links(storey)], storey, pair.spacing)]
        self.device_type = pair.device.type
        self.devices_per_member = pair.count * len(self._names)
        usual_length = pair.spacing - USUAL_DEPTH
        given = pair.building.is_given
        self.candidates = offered if given else pair.device.ladder(offered, usual_length)

    def link(self, sizes: Sizes) -> ColumnLink:
        return _link(sizes[self.name])

    def elements(self, member: Member) -> Sequence[str]:
        return tuple(self._names.values())

    def mass(self, choice: Choice) -> float:
        length = (
            choice.device.length if isinstance(choice.device, ColumnLink) else self.pair.spacing
        )
        added = choice.device.mass if choice.device else 0.0
        return self.devices_per_member * (choice.section.mass_per_metre * length + added)

    def fit(self, section: Section, trial: Trial | None) -> Choice:
        pair, building = self.pair, self.pair.building
        depth, shear = USUAL_DEPTH, 0.0
        if trial:
            depth = sum(column.depth for column in pair.columns(trial.sizes, self.storey)) / 2
            shear = self._shear(trial)
        length = max(pair.spacing - depth, _LEAST_CLEAR_SHARE * pair.spacing)
        margins = building.rules.overstrength
        demand = LinkDemand(
            i_section(section),
            building.steel,
            self.storey,
            length,
            margins,
            shear,
            shear * length / 2,
        )
        return Choice(section, pair.device.at_link(demand))

    def check(self, member: Member, choice: Choice, trial: Trial) -> Utilisations:
        link, rules, pair = _link(choice), trial.rules, self.pair
        # A frame beyond its drift limit is about to be stiffened, and no link would cure it.
        drift = min(
            trial.design_drifts[self.storey - 1], rules.drift_limit / rules.checked_drift_share
        )
        pitch = pair.height(self.storey) / pair.links(self.storey)
        return {
            "resistance": self._shear(trial) / link.resistance,
            "axial force": self._peak(trial, 0) / (_MOST_AXIAL_RATIO * link.axial_resistance),
            "rotation": link.rotation(float(drift), pair.spacing) / link.rotation_limit,
            "room between the links": i_section(choice.section).depth / pitch,
        }

    def deliver(self, sizes: Sizes, mechanism: Mechanism) -> None:
        shear, pair = self.devices_per_member * self.link(sizes).capacity, self.pair
        mechanism.storey_work[self.storey - 1] += shear * pair.spacing
        lines = [pair.line(0), pair.line(1)]
        mechanism.column_loads[self.storey - 1, lines] += ((-shear, shear), (shear, -shear))

    def overstrength(self, trial: Trial) -> float:
        """It holds the links' hardening, so that the code's factors bring it to their capacity."""
        margins = trial.rules.overstrength
        delivered = self.link(trial.sizes).capacity / (margins.material * margins.hardening)
        return delivered / self._shear(trial)

    def device_utilisation(self, trial: Trial) -> float:
        return self._shear(trial) / self.link(trial.sizes).resistance

    def build_linear(self, builder: Builder, sizes: Sizes) -> None:
        self._add(builder, sizes, self.link(sizes).elastic_laws)

    def build(self, builder: Builder, trial: Trial) -> None:
        laws = self.link(trial.sizes).laws(self.pair.building.fidelity)
        self._add(builder, trial.sizes, laws)
        for name in self._names.values():
            for part, behaviour in laws.watched:
                builder.watch(name, part, self.storey, behaviour, "link")
        uses = [g.device_utilisation(trial) for g in trial.structure.groups if g.kind == self.kind]
        if (spread := round(max(uses) / min(uses), 2)) > _MOST_SPREAD:
            builder.note(
                f"The links' overstrengths differ by a factor of {spread:.2f} between the storeys, "
                f"above the {_MOST_SPREAD} of Eurocode 8. The strong columns are checked for the "
                "full strength of every link."
            )

    def _add(self, builder: Builder, sizes: Sizes, laws: LinkLaws) -> None:
        pair, link = self.pair, self.link(sizes)
        softening = 12 * self._column_shearing(sizes) / link.hinge_spacing**3
        laws = laws._replace(flexural_rigidity=1 / (1 / laws.flexural_rigidity + softening))
        face = (pair.spacing - link.length) / 2
        for level, name in self._names.items():
            ends = pair.node(self.storey, level, 0), pair.node(self.storey, level, 1)
            beam = link.element(name, ends, (face, face), laws)
            builder.add(side_by_side(beam, pair.count))

    def _column_shearing(self, sizes: Sizes) -> float:
        """The racking per unit link shear that stands for the shear strain of the columns.

        Their segments are too stocky for hinges to carry that flexibility, as other columns' do.
        """
        pair = self.pair
        area = sum(c.strong.elastic_shear_area for c in pair.columns(sizes, self.storey))
        pitch = pair.height(self.storey) / pair.links(self.storey)
        return pair.spacing**2 / (pitch * pair.building.steel.G * area)

    def _shear(self, trial: Trial) -> float:
        """At least what balances the storey shear, or design would leave that to the columns."""
        pair, storey = self.pair, self.storey
        sway = trial.second_order(storey) * trial.seismic.shears[storey - 1] * pair.height(storey)
        return max(self._peak(trial, 1), float(sway) / (self.devices_per_member * pair.spacing))

    def _peak(self, trial: Trial, force: int) -> float:
        """Of one link in the seismic design situation. The links carry no floor."""
        rows = [trial.linear.row[name] for name in self._names.values()]
        peak = float(abs(trial.seismic.forces[rows, force]).max())
        return trial.second_order(self.storey) * peak / self.pair.count


def _link(choice: Choice) -> ColumnLink:
    assert isinstance(choice.device, ColumnLink)
    return choice.device
