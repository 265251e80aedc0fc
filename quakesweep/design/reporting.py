"""From a finished trial to its summary."""

from collections.abc import Iterator, Sequence

from quakesweep.design.methods import method, tpmc_summary
from quakesweep.design.proportions import Proportion, proportions
from quakesweep.design.rules import Rules
from quakesweep.design.strength import findings
from quakesweep.design.structure import Trial
from quakesweep.design.summary import (
    Check,
    DesignSummary,
    DeviceSummary,
    MemberSummary,
    StoreySummary,
)

# EN 1998-1 allows the factor 1 / (1 - theta) up to here.
_AMPLIFIABLE_THETA = 0.2
_LONGEST_LATERAL_FORCE_PERIOD = 2.0


def summarise(trial: Trial, notes: Sequence[str] = ()) -> DesignSummary:
    rules, seismic = trial.rules, trial.seismic
    checks = tuple(_checks(trial))
    by_storey = zip(seismic.shears, seismic.drifts, seismic.thetas, strict=True)
    return DesignSummary(
        method=rules.settings.method,
        steel_mass=trial.mass,
        design_base_shear=seismic.shears[0],
        seismic_weight=trial.seismic_weight,
        q=rules.q,
        code_period=rules.code_period,
        design_period=seismic.period,
        added_damping=rules.added_damping,
        members=tuple(_members(trial)),
        devices=tuple(_devices(trial)),
        storeys=tuple(
            StoreySummary(storey=storey, shear=shear, drift=drift, theta=theta)
            for storey, (shear, drift, theta) in enumerate(by_storey, start=1)
        ),
        checks=checks,
        governed_by=_governed_by(trial),
        notes=(*notes, *_notes(trial, checks)),
        tpmc=tpmc_summary(trial),
        recommended_q=rules.allowed_q,
        recommended_by=_recommended_by(rules),
        strength_only=rules.settings.strength_only,
    )


def _recommended_by(rules: Rules) -> str:
    if rules.allowed_q == rules.device_q and not rules.listed_system:
        return "the device's source"
    return f"{rules.site.code} for this kind of frame in {rules.settings.ductility_class}"


def _members(trial: Trial) -> Iterator[MemberSummary]:
    for group in (*trial.structure.groups, *trial.structure.columns):
        choice = trial.sizes[group.name]
        for member in group.members:
            utilisations = group.check(member, choice, trial)
            nearest = max(utilisations, key=utilisations.__getitem__)
            yield MemberSummary(
                name=member.name,
                kind=group.kind,
                storey=member.storey,
                section=choice.section.name,
                governing_check=choice.reason
                if len(group.candidates) > 1 and choice.reason
                else nearest,
                utilisation=utilisations[nearest],
            )


def _devices(trial: Trial) -> Iterator[DeviceSummary]:
    for group in trial.structure.groups:
        device = trial.sizes[group.name].device
        if device and device.sizes:
            yield DeviceSummary(
                name=group.name,
                type=group.device_type,
                storey=group.storey,
                count=round(group.devices_per_member * len(group.members)),
                sizes=dict(device.sizes),
                utilisation=group.device_utilisation(trial),
            )


def _checks(trial: Trial) -> Iterator[Check]:
    rules = trial.rules
    yield Check.at_most("drift", trial.seismic.drifts.max(), rules.drift_limit)
    yield Check.at_most("theta", trial.seismic.thetas.max(), rules.theta_limit)
    least = rules.settings.least_critical_multiplier
    yield Check.at_most("gravity stability", 1 / trial.critical_multiplier, 1 / least)
    yield from method(rules).checks(trial)
    worst: dict[str, float] = {}
    for group in (*trial.structure.groups, *trial.structure.columns):
        for finding in findings(group, trial.sizes[group.name], trial):
            name = f"{group.kind}: {finding.rule}"
            worst[name] = max(worst.get(name, 0.0), finding.utilisation)
    yield from (Check.at_most(name, value) for name, value in worst.items())
    yield from (check for check, _ in _worst_proportions(trial) if check.passed)


def _worst_proportions(trial: Trial) -> Iterator[tuple[Check, Proportion]]:
    found = proportions(trial.floor_beams, trial.sizes, trial.rules.settings)
    worst = {each.rule: each for each in sorted(found, key=lambda each: each.value(trial.sizes))}
    for rule, each in sorted(worst.items()):
        yield Check.at_most(f"floor beam: {rule}", each.value(trial.sizes), each.limit), each


def _poor_proportions(trial: Trial) -> Iterator[str]:
    """These are no failed checks, for they say nothing of the frame's safety."""
    is_given = trial.rules.settings.method == "given"
    for check, each in _worst_proportions(trial):
        if not check.passed:
            yield (
                f"The {each.rule} is {check.value:.3g} for {each.beam.name}, above the "
                f"{check.limit:g} of design.{each.key}. This is a rule of good practice, not of "
                "safety." + ("" if is_given else " No deeper section on offer passes its checks.")
            )


def _governed_by(trial: Trial) -> str:
    if trial.rules.settings.method == "given":
        return "given sections"
    reasons = {choice.reason for choice in trial.sizes.values()}
    raised = [rule for rule in trial.sway_ratios if rule in reasons]
    return max(raised, key=lambda rule: trial.sway_ratios[rule].max(), default="strength")


def _notes(trial: Trial, checks: Sequence[Check]) -> Iterator[str]:
    rules = trial.rules
    failed = [check.name for check in checks if not check.passed]
    if failed and rules.settings.method == "given":
        yield f"The given sections fail these checks: {'; '.join(failed)}."
    if rules.q > max(rules.code_q, rules.allowed_q) * (1 + 1e-9):
        yield (
            f"q = {rules.q:g} is above the {rules.code_q:g} that {rules.site.code} allows this "
            f"system in {rules.settings.ductility_class}."
        )
    if rules.joint_oversize > 1:
        yield (
            f"The joints are sized for {rules.joint_oversize:g} times their design moments: "
            "smaller ones leave the frame too flexible."
        )
    if rules.settings.strength_only:
        yield (
            "This frame is designed for strength alone, with no limit on drift or theta. Its "
            "results are a bound, and do not describe a frame that the code allows."
        )
    yield from _origin_of_r(rules)
    yield from _poor_proportions(trial)
    longest = min(4 * rules.site.corner_period, _LONGEST_LATERAL_FORCE_PERIOD)
    by_eurocode = rules.site.code != "asce7"
    if by_eurocode and rules.settings.analysis != "modal" and trial.seismic.period > longest:
        yield f"Eurocode 8 allows the lateral force method only up to a period of {longest:.2f} s."
    if by_eurocode and trial.seismic.thetas.max() > _AMPLIFIABLE_THETA:
        yield (
            "Theta is above 0.2, where Eurocode 8 asks for a second-order analysis. The design "
            "multiplies the seismic forces by 1 / (1 - theta) instead."
        )


def _origin_of_r(rules: Rules) -> Iterator[str]:
    """Where a device decides R, which a reader would take for the frame's value in ASCE 7."""
    if rules.site.code != "asce7" or rules.settings.q:
        return
    if (listed := rules.listed_system) and rules.settings.ductility == 3:
        dual = " in a dual system" if rules.system.is_dual else ""
        yield (
            f"R = {rules.q:g}, Ct = {listed.ct:g} and x = {listed.x:g} are those of a "
            f"{listed.name}{dual} ({listed.origin}: {listed.source})."
        )
    elif not listed and rules.q == rules.device_q:
        yield (
            f"R = {rules.q:g} is not from ASCE 7, which lists no system with this device. It is "
            "the behaviour factor q recommended for the device. Set design.q to the R that you "
            "want to test."
        )
