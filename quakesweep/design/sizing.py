"""The design loop: size for strength, stiffen, then trade steel between members for less mass."""

import math
from collections.abc import Collection
from dataclasses import replace

from quakesweep.design.methods import SPREAD
from quakesweep.design.proportions import proportions
from quakesweep.design.rules import Rules
from quakesweep.design.stiffness import Floors, Stiffener, excess
from quakesweep.design.strength import StrengthSizer, worst_finding
from quakesweep.design.structure import Group, Structure, Trial
from quakesweep.errors import DesignError

_JOINT_OVERSIZES = (1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0)


def size(structure: Structure, rules: Rules) -> Trial:
    """A light frame that meets every rule. Given sections are only fitted with their devices."""
    sizer = StrengthSizer(structure, rules)
    if rules.settings.method == "given":
        return sizer.settle(sizer.first_trial(), {})
    trial = _light_frame(sizer)
    if _columns_may_have_run_away(trial):
        other = _light_frame(StrengthSizer(structure, rules, equal_columns=True))
        if _is_sound(other) and (other.mass < trial.mass or not _is_sound(trial)):
            trial = other
    if not _is_sound(trial):
        other = _light_frame(StrengthSizer(structure, rules, is_thorough=True))
        trial = other if _is_sound(other) else trial
    if excess(trial.sway_ratio):
        trial = _with_larger_joints(trial)
    _require_sound(trial)
    return trial


def _with_larger_joints(soft: Trial) -> Trial:
    """A joint that is stiff only as it is strong must be oversized. `soft` if that is no cure."""
    trial = soft
    if any(choice.device and choice.device.sizes for choice in soft.sizes.values()):
        for oversize in _JOINT_OVERSIZES:
            rules, before = replace(soft.rules, joint_oversize=oversize), excess(trial.sway_ratio)
            trial = _light_frame(StrengthSizer(soft.structure, rules))
            if _is_sound(trial):
                return trial
            if excess(trial.sway_ratio) >= before:
                break
    return soft


def _columns_may_have_run_away(trial: Trial) -> bool:
    """Beams that are deep for their span have a large Omega, which multiplies the columns' moments.

    A column that grows to resist them draws more moment from its neighbours, and must grow again.
    """
    rules = trial.rules
    return (
        rules.hierarchy != "tpmc"
        and any(proportions(trial.floor_beams, trial.sizes, rules.settings))
        and bool(trial.mechanism.joint_moments.any())
        and trial.magnification > rules.q
    )


def _light_frame(sizer: StrengthSizer) -> Trial:
    """Or the nearest to a sound one."""
    trial = sizer.settle(sizer.first_trial(), {})
    stiffener = Stiffener(sizer.groups, sizer.is_thorough)

    def stiffen(
        trial: Trial, floors: Floors, spared: Collection[Group] = (), most_mass: float = math.inf
    ) -> tuple[Trial, Floors]:
        while excess(trial.sway_ratio) and trial.mass < most_mass:
            raised = stiffener.raise_floors(trial, spared)
            if floors | raised == floors:
                break
            floors = floors | raised
            trial = sizer.settle(trial, floors)
        return trial, floors

    trial, floors = stiffen(trial, {})
    if not _is_sound(trial):
        return trial

    # Step each raised family down, from the top, and let the others make up for it.
    for name in sorted(floors, key=lambda name: -stiffener.families[name][0].storey):
        while (rung := floors[name]).place == stiffener.place(name, trial) > 0:
            lowered = floors | {name: rung._replace(place=rung.place - 1)}
            other = sizer.settle(trial, lowered)
            if other.sizes == trial.sizes:
                break
            other, lowered = stiffen(other, lowered, stiffener.families[name], trial.mass)
            if other.mass >= trial.mass or not _is_sound(other):
                break
            trial, floors = other, lowered
    return trial


def _is_sound(trial: Trial) -> bool:
    return not excess(trial.sway_ratio) and worst_finding(trial).passed


def _require_sound(trial: Trial) -> None:
    finding = worst_finding(trial)
    if excess(trial.sway_ratio):
        ratios = trial.sway_ratio
        raise DesignError(
            f"No sections are stiff enough: with the largest on offer, {trial.governing_sway_rule} "
            f"in storey {ratios.argmax() + 1} is still {ratios.max():.2f} times its limit. Give "
            "more bays a part in resisting sway, offer larger sections in [frame], or lessen "
            "loads.tributary_width."
        )
    if not finding.passed and finding.rule.endswith(SPREAD):
        raise DesignError(
            f"The sections on offer lie too far apart for '{finding.rule}', which is still "
            f"{finding.utilisation:.2f} times its limit. Offer more sections, brace more bays, or "
            "raise bracing.overstrength_spread."
        )
    if not finding.passed:
        raise DesignError(
            f"No section on offer will do for {finding.member}: at best, the check "
            f"'{finding.rule}' is {finding.utilisation:.3f} times its limit. Offer other sections "
            "or a stronger steel in [frame], let more bays resist sway, or lessen the loads."
        )
