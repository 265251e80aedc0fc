"""The summary of an existing frame, before and after its retrofit."""

from collections.abc import Iterator, Sequence

from quakesweep import codes, design
from quakesweep.archetypes.systems.concrete import schedule
from quakesweep.archetypes.systems.concrete.added import AddedSystem
from quakesweep.archetypes.systems.concrete.existing import ExistingFrame
from quakesweep.archetypes.systems.concrete.infills_table import InfillSettings
from quakesweep.archetypes.systems.concrete.retrofit_table import RetrofitSettings
from quakesweep.archetypes.systems.concrete.supports import supports
from quakesweep.design import Check, DesignSummary, MemberSummary
from quakesweep.design.retrofit import Assessment, assess
from quakesweep.design.summary import ExistingSummary, Support
from quakesweep.devices.damper import DamperDevice
from quakesweep.errors import AnalysisError, DesignError
from quakesweep.units import G

# Keeps a ratio finite where a member fails its check under gravity alone.
_LEAST_RATIO = 1e-3
_MOST_CRITICAL = 6
# Checks of gravity load, which the steel does not carry, come out below this.
_NIL = 1e-4


def summarise(
    existing: ExistingFrame, added: AddedSystem | None, *, searched: bool = False
) -> DesignSummary:
    """`searched` says that `added` was chosen from several sizes."""
    inputs, layout, bare = existing.inputs, existing.layout, existing.model()
    retrofit = inputs.table(RetrofitSettings)
    state, before = retrofit.target.replace("-", " "), None
    try:
        before = assess(bare, inputs.site, retrofit.state)
    except AnalysisError as error:
        if not added:
            raise DesignError(str(error)) from None
    after = assess(added.model, inputs.site, retrofit.state, added.added_damping) if added else None
    now, steel = after or before, _steel(added) if added else None
    assert now
    loaded = supports(existing, added) if added else []
    checks = [Check.at_most(f"{state}, by N2", 1 / max(now.ratio, _LEAST_RATIO))]
    checks += [*_support_checks(loaded), *(steel.checks if steel else ())]
    old_shear = float(schedule.lateral_shears(inputs, layout)[0])
    return DesignSummary(
        method="given" if schedule.is_given(inputs) else "simulated",
        steel_mass=added.mass if added else 0.0,
        design_base_shear=added.base_shear
        if added
        else old_shear * (not schedule.is_given(inputs)),
        seismic_weight=G * sum(layout.masses),
        q=None,
        code_period=codes.code_period(inputs.site, "concrete", layout.levels[-1]),
        design_period=steel.design_period if steel else float(design.LinearModel(bare).modes[0][0]),
        added_damping=added.added_damping if added else 0.0,
        members=(*_members(existing, now), *(steel.members if steel else ())),
        devices=steel.devices if steel else (),
        checks=tuple(checks),
        governed_by=now.governing.critical[retrofit.state],
        notes=(*_verdicts(now, state, checks, searched), *_cautions(existing, added, before)),
        existing=ExistingSummary(
            state=retrofit.state,
            bare_digest=bare.digest,
            before=before.performances if before else (),
            after=after.performances if after else (),
            critical_before=_critical(before),
            critical_after=_critical(after),
            supports=tuple(loaded),
        ),
    )


def _steel(added: AddedSystem) -> DesignSummary:
    """Without the members that only stood in for old ones, and the checks of a new building."""
    whole = design.summarise(added.trial)
    names = {member.name for group in added.groups for member in group.members}
    kinds = tuple(f"{group.kind}:" for group in added.groups)
    return whole.model_copy(
        update={
            "members": tuple(member for member in whole.members if member.name in names),
            "checks": tuple(c for c in whole.checks if c.name.startswith(kinds) and c.value > _NIL),
        }
    )


def _members(existing: ExistingFrame, found: Assessment) -> Iterator[MemberSummary]:
    for kind, members in (("RC beam", existing.beams), ("RC column", existing.columns)):
        for member in members.values():
            own = {
                name.removeprefix(f"{member.name} "): demand
                for name, demand in found.demands.items()
                if name.startswith(f"{member.name} ")
            }
            rule = max(own, key=own.__getitem__)
            yield MemberSummary(
                name=member.name,
                kind=kind,
                storey=member.storey,
                section=member.section.name,
                governing_check="chord rotation" if rule in ("start", "end") else rule,
                utilisation=own[rule],
            )


def _critical(found: Assessment | None) -> dict[str, float]:
    ranked = sorted(found.demands.items(), key=lambda item: -item[1]) if found else []
    return dict(ranked[:_MOST_CRITICAL])


def _support_checks(loaded: Sequence[Support]) -> Iterator[Check]:
    for kind in ("RC column", "old footing"):
        rated = [(s.utilisation or 0.0, s.name) for s in loaded if s.name.startswith(kind)]
        if rated:
            utilisation, name = max(rated)
            yield Check.at_most(f"{name} under the added system", utilisation)


def _verdicts(
    found: Assessment, state: str, checks: Sequence[Check], searched: bool
) -> Iterator[str]:
    if not checks[0].passed:
        subject = "No size on offer meets" if searched else "The frame fails"
        yield (
            f"{subject} the check of {state}: {found.governing.critical[found.state]} reaches its "
            f"limit at {found.ratio:.2f} of the target displacement."
            + " This is the size that comes nearest."
            * searched
        )
    if failed := [check.name for check in checks[1:] if not check.passed]:
        yield f"These checks fail, and call for local strengthening: {'; '.join(failed)}."


def _cautions(
    existing: ExistingFrame, added: AddedSystem | None, before: Assessment | None
) -> Iterator[str]:
    inputs = existing.inputs
    if before is None:
        yield "The frame cannot stand without its retrofit, so it has no results of its own."
    if not existing.is_symmetric or (added and not added.is_symmetric):
        yield (
            "N2 rests on pushovers to the right, but the frame is not symmetric. Run its mirror "
            "image too."
        )
    if inputs.table(InfillSettings).bays:
        yield "The shear that a wall puts into the ends of its columns is not checked."
    if added:
        yield from added.builder.notes
        yield from added.device.cautions(len(added.storeys), q=1.0)
        if isinstance(added.device, DamperDevice) and not added.added_damping:
            yield "N2 gives these dampers no credit. Time histories show what they gain."
        if added.is_outside and inputs.table(RetrofitSettings).placement == "bays":
            yield f"'{added.device.type}' needs columns of its own, so it stands outside the frame."
