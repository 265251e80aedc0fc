"""Design methods: how the columns are made strong enough to leave yielding to the zones."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np

from quakesweep.design.linear import Array
from quakesweep.design.rules import Rules
from quakesweep.design.seismic import triangular_pattern
from quakesweep.design.structure import ColumnGroup, Group, Trial
from quakesweep.design.summary import Check, MechanismLine, TpmcSummary
from quakesweep.design.tpmc import Tpmc
from quakesweep.sections import Section

# The types of mechanism that each ductility class rules out: none, 2-TPMC and 3-TPMC.
_TYPES = {1: (), 2: (3,), 3: (1, 2, 3)}


ABOVE = "member above"
SPREAD = "overstrength spread"


class Rung(NamedTuple):
    """A place among a group's candidates, and the reason for being no lower."""

    place: int
    reason: str = ""


class Method(Protocol):
    def raise_columns(self, trial: Trial, least: Mapping[str, int]) -> Mapping[str, Rung]:
        """What the hierarchy of strengths asks of each column group, beyond its `least` place."""

    def checks(self, trial: Trial) -> list[Check]:
        """The same demands, as checks on a finished frame."""


class MechanismControl:
    """TPMC. The columns of a storey rise to one section, unless a line needs more for itself."""

    def raise_columns(self, trial: Trial, least: Mapping[str, int]) -> Mapping[str, Rung]:
        types = _TYPES[trial.rules.settings.ductility]
        if not types:
            return {}
        tpmc, tiers = _problem(trial), _tiers(trial)
        last = len(tiers[0][0].candidates) - 1

        @cache
        def provided(tier: int, place: int) -> Array:
            moments = [
                [column.plastic_moment(member, section, trial) for member in column.members]
                for column in tiers[tier]
                for section in [column.candidates[max(place, least[column.name])]]
            ]
            return np.asarray(np.sum(moments, axis=0))

        def lowest(tier: int, start: int, required: Array) -> Rung:
            need = required[:, [member.storey - 1 for member in tiers[tier][0].members]]
            for place in range(start, last + 1):
                if np.all(need <= provided(tier, place)):
                    break
            if place == start:
                return Rung(place, ABOVE)
            worst = (need - provided(tier, place - 1)).max(axis=1).argmax()
            return Rung(place, f"TPMC type {types[worst]}")

        # A stronger first storey lifts the global line, and with it the need of all the others.
        ground = Rung(0)
        while True:
            required = tpmc.required_moments(provided(0, ground.place)[0])[np.array(types) - 1]
            rungs = [Rung(0)]
            for tier in reversed(range(len(tiers))):
                rungs.insert(0, lowest(tier, rungs[0].place, required))
            if rungs[0].place <= ground.place:
                rungs[0] = ground
                asked = {c.name: rung for t, rung in zip(tiers, rungs, strict=False) for c in t}
                at_heads = required[np.array(types) != 2].max(axis=0)
                return _hold_heads(trial, at_heads, least, asked)
            ground = Rung(ground.place + 1, rungs[0].reason)

    def checks(self, trial: Trial) -> list[Check]:
        moments = _moments(trial, _sections(trial))
        feet, heads = moments.sum(axis=1), _heads(trial, moments).sum(axis=1)
        required = _problem(trial).required_moments(feet[0])
        used = required / np.maximum((heads, feet, heads), 1e-9)
        return [
            Check.at_most(f"TPMC type {kind}", used[kind - 1].max())
            for kind in _TYPES[trial.rules.settings.ductility]
        ]


def _hold_heads(
    trial: Trial, needed: Array, least: Mapping[str, int], asked: dict[str, Rung]
) -> Mapping[str, Rung]:
    """Raise the lighter columns above a splice until no storey can hinge at their feet instead."""
    columns = trial.structure.columns
    places = {c.name: max(asked[c.name].place, least[c.name]) for c in columns}
    for lower, upper in pairwise(_tiers(trial)):
        below, row = {c.line: places[c.name] for c in lower}, upper[0].storey - 2
        while True:
            moments = _moments(trial, {c.name: c.candidates[places[c.name]] for c in columns})
            heads = _heads(trial, moments)[row]
            lost = moments[row] - heads
            lighter = [c for c in upper if places[c.name] < below[c.line] and lost[c.line] > 0]
            if heads.sum() >= needed[row] or not lighter:
                break
            # Those that lose as much rise together, so that a symmetric frame stays so.
            most = max(lost[column.line] for column in lighter)
            for name in (column.name for column in lighter if lost[column.line] > 0.999 * most):
                places[name] += 1
                asked[name] = Rung(places[name], "TPMC, storey below")
    return asked


class CapacityDesign:
    """Eurocode 8, whose hierarchy lies in each member's own checks."""

    def raise_columns(self, trial: Trial, least: Mapping[str, int]) -> Mapping[str, Rung]:
        return {}

    def checks(self, trial: Trial) -> list[Check]:
        kinds = defaultdict(list)
        for group in trial.structure.groups:
            kinds[group.kind].append(group)
        return [
            Check.at_most(f"{kind}: {SPREAD}", least / min(omegas))
            for kind, groups in kinds.items()
            if (least := least_overstrength(groups, trial))
            and (omegas := [omega for group in groups if (omega := group.overstrength(trial))])
        ]


def method(rules: Rules) -> Method:
    return MechanismControl() if rules.hierarchy == "tpmc" else CapacityDesign()


def least_overstrength(groups: Sequence[Group], trial: Trial) -> float:
    """What each of `groups` needs in order to yield about together with the others, or 0."""
    if trial.rules.settings.ductility == 1:
        return 0.0
    return max(
        (
            (group.overstrength(trial) or 0.0) / group.spread_limit
            for group in groups
            if group.spread_limit and not group.may_exceed_spread
        ),
        default=0.0,
    )


def tpmc_summary(trial: Trial) -> TpmcSummary | None:
    types = np.array(_TYPES[trial.rules.settings.ductility])
    if not types.size or trial.rules.hierarchy != "tpmc":
        return None
    tpmc, moments = _problem(trial), _moments(trial, _sections(trial))
    provided, heads = moments.sum(axis=1), _heads(trial, moments).sum(axis=1)
    required = tpmc.required_moments(provided[0])[types - 1]
    # The lateral forces add up to one, so multipliers are base shears.
    return TpmcSummary(
        base_shear=tpmc.global_multiplier(provided[0]),
        slope=tpmc.global_slope,
        design_displacement=tpmc.design_displacement,
        floor_work=tpmc.floor_work.tolist(),
        storey_work=tpmc.storey_work.tolist(),
        required_moments=required.max(axis=0).tolist(),
        provided_moments=provided.tolist(),
        governing_types=types[required.argmax(axis=0)].tolist(),
        other_mechanisms=tuple(
            MechanismLine(
                type=kind + 1, storey=i + 1, base_shear=intercept, slope=tpmc.slopes[kind, i]
            )
            for (kind, i), intercept in np.ndenumerate(tpmc.multipliers(provided, heads))
            if i or kind == 2  # in the first storey the other two are no new mechanisms
        ),
    )


def _problem(trial: Trial) -> Tpmc:
    rules = trial.rules
    return Tpmc(
        levels=np.array(trial.linear.model.levels),
        lateral_forces=triangular_pattern(trial.linear),
        gravity_loads=trial.structure.floor_weights(rules.seismic_gravity),
        floor_work=trial.mechanism.floor_work,
        storey_work=trial.mechanism.storey_work,
        design_displacement=rules.settings.design_rotation * rules.height,
        fixed_base=trial.structure.fixed_base,
    )


def _sections(trial: Trial) -> dict[str, Section]:
    return {column.name: trial.sizes[column.name].section for column in trial.structure.columns}


def _moments(trial: Trial, sections: Mapping[str, Section]) -> Array:
    """[storey, line]: the columns' plastic moments."""
    moments = np.zeros(trial.mechanism.joint_moments.shape[:2])
    for column in trial.structure.columns:
        for member in column.members:
            moment = column.plastic_moment(member, sections[column.name], trial)
            moments[member.storey - 1, column.line] += moment
    return moments


def _heads(trial: Trial, moments: Array) -> Array:
    """[storey, line]: the moment that a column's top can reach.

    The column above may hinge at its foot first, and turn the joint's beams with it. Storey sums
    miss that where the beams are pinned or unequal.
    """
    mechanism = trial.mechanism
    beams = mechanism.joint_moments.mean(axis=2)
    elsewhere = np.maximum(mechanism.floor_work - beams.sum(axis=1), 0.0) / beams.shape[1]
    beyond = moments[1:] + (beams + elsewhere[:, None])[:-1]
    return np.vstack((np.minimum(moments[:-1], beyond), moments[-1:]))


def _tiers(trial: Trial) -> list[list[ColumnGroup]]:
    """The column groups that span the same storeys, from the ground up."""
    tiers = defaultdict(list)
    for column in trial.structure.columns:
        tiers[column.storey].append(column)
    return [tiers[storey] for storey in sorted(tiers)]
