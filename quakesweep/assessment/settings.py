"""The settings of an assessment: `[p695]`, and those of risk and of resampling."""

from collections.abc import Collection, Mapping
from typing import Annotated, Any, Literal, TypeAlias, TypeVar

from pydantic import Field, ValidationError

from quakesweep.errors import InputError, suggest
from quakesweep.settings import Origin, Table, setting

SAMPLES = "samples"

Rating: TypeAlias = Literal["A", "B", "C", "D"]
HazardValues: TypeAlias = Literal["probability", "annual-rate", "return-period"]
Component: TypeAlias = Literal["geometric-mean", "arbitrary"]
_T = TypeVar("_T", bound=Table)

AIMED = "qfactor"
"""The `ida_mode` of a case that the search for q ran only as far as it needed."""
LEAST_GROUP_SIZE = 3
BUILDING, GROUP = "building", "performance_group"
"""The axis that `[archetype_space]` makes, and the coordinate with each building's group."""
SHORT_PERIOD, LONG_PERIOD = "short period", "long period"


def changed(table: _T, changes: Mapping[str, Any], name: str) -> _T:
    """`table`, which users know as `name`, with some keys changed and checked."""
    known = type(table).model_fields
    for key in changes:
        if key not in known:
            raise InputError(f"{name}.{key}: there is no such key. {suggest(key, known)}")
    try:
        return table.model_validate({**table.model_dump(exclude_unset=True), **changes})
    except ValidationError as error:
        problem = error.errors()[0]
        key, rule = str(problem["loc"][0]), problem["msg"].replace("Input", "It")
        raise InputError(f"{name}.{key} = {problem['input']!r}: {rule}.") from None


class P695Settings(Table):
    """The collapse assessment of FEMA P695."""

    design_requirements: Rating = setting(
        "B", "Quality of the design rules, from A (superior) to D (poor).", Origin.ASSUMED
    )
    test_data: Rating = setting("B", "Quality of the test data, from A to D.", Origin.ASSUMED)
    modelling: Rating = setting("B", "Quality of the model, from A to D.", Origin.ASSUMED)
    modelling_dispersion: Annotated[float, Field(gt=0, le=1)] | Literal["samples"] | None = setting(
        None,
        'In place of the rating `modelling`: a dispersion, or "samples" for that of the ACMR over '
        "`[sweep.sample]`.",
    )
    group_probability: float = setting(
        0.10,
        "Acceptable probability of collapse at the MCE for a performance group.",
        Origin.RECALLED,
        "FEMA P695",
        spread=(0.05, 0.15),
        gt=0,
        le=0.5,
    )
    archetype_probability: float = setting(
        0.20,
        "Acceptable probability of collapse at the MCE for a single archetype.",
        Origin.RECALLED,
        "FEMA P695",
        spread=(0.15, 0.25),
        gt=0,
        le=0.5,
    )
    group_over: tuple[str, ...] = setting(
        ("storeys",), "The sweep axes that vary within a performance group; the rest part groups."
    )
    split_by_period: bool = setting(
        True,
        "Put archetypes on the spectrum's plateau and those beyond it in separate groups.",
        Origin.RECALLED,
        "FEMA P695",
    )
    anchor: Literal["design-period", "code-period"] = setting(
        "design-period",
        "Where the MCE and the records' spectrum are read: at the period that set the design "
        "forces, or at that of the code's formula. On an asce7 site both are CuTa.",
        Origin.ASSUMED,
    )
    spectral_shape: Literal["auto", "far-field", "near-field", "none"] = setting(
        "auto", "The record set whose SSF applies. With 'auto', records of your own get SSF = 1."
    )
    eurocode_epsilon: float = setting(
        1.0,
        "Target epsilon of the SSF at a Eurocode site (P695: 1.5 for Dmax, otherwise 1.0).",
        Origin.ASSUMED,
        spread=(0.5, 1.5),
        ge=0,
        le=3,
    )
    strength_loss: float = setting(
        0.20,
        "The loss of base shear that marks the ultimate displacement of a pushover.",
        Origin.RECALLED,
        "FEMA P695",
        spread=(0.15, 0.3),
        gt=0,
        lt=1,
    )
    widest_bracket: float = setting(
        0.15,
        "Bounds on S_CT that differ by more than this ratio must both give the same verdict.",
        Origin.ASSUMED,
        spread=(0.1, 0.25),
        ge=0,
    )
    damping_coefficient: float = setting(
        1.0,
        "B_I in Cd = R / B_I; 1 for 5 % damping.",
        Origin.RECALLED,
        "FEMA P695",
        spread=(0.8, 1.2),
        gt=0,
    )
    overstrength_cap: float = setting(
        3.0,
        "Upper limit on the system overstrength factor.",
        Origin.RECALLED,
        "FEMA P695",
        spread=(2.5, 3.5),
        gt=0,
    )
    overstrength_cap_over_r: float = setting(
        1.5,
        "The same limit as a multiple of R.",
        Origin.RECALLED,
        "FEMA P695",
        spread=(1.25, 1.75),
        gt=0,
    )


def check_group_axes(settings: P695Settings, names: Collection[str]) -> None:
    """Refuse a `group_over` that names something other than the study's swept parameters."""
    for name in settings.group_over:
        if name not in names and name not in P695Settings().group_over:
            cure = suggest(name.rpartition(".")[2], names) if names else "The study has no sweep."
            raise InputError(f"p695.group_over: '{name}' is not an axis of the sweep. {cure}")


class BootstrapSettings(Table):
    """How records are resampled for an interval."""

    confidence: float = setting(0.90, "The confidence of the intervals.", gt=0, lt=1)
    resamples: int = setting(2000, "How many record sets are drawn.", ge=100, le=100_000)
    seed: int = setting(0, "The same seed gives the same intervals.", ge=0)


class RiskSettings(Table):
    """Acceptance by mean annual frequency, after the INNOSEIS procedure as recalled."""

    hazard: tuple[str, ...] = setting((), "Hazard curve files, one for each site.")
    measure: str | None = setting(
        None, 'The intensity measure, as "Sa(1.0)". Default: the only one in the file.'
    )
    component: Component = setting(
        "geometric-mean",
        "What the hazard curves are for: the geometric mean of the two horizontal components, as "
        "in most ground-motion models, or one arbitrary component.",
        Origin.ASSUMED,
    )
    values: HazardValues | None = setting(
        None, "What a hazard file lists, where its header does not say."
    )
    years: float | None = setting(
        None, "The time that a hazard file's probabilities refer to, where it does not say.", gt=0
    )
    site: int | None = setting(None, "The row of an OpenQuake export with several sites.", ge=1)
    limit_states: tuple[Literal["life-safety", "collapse"], ...] = setting(
        ("life-safety", "collapse"), "The limit states to check.", min_length=1
    )
    life_safety_drift: float | None = setting(
        None,
        "A drift ratio that marks life safety, beside the devices' significant damage.",
        gt=0,
        le=0.1,
    )
    life_safety_target: float = setting(
        0.10, "Acceptable probability in 50 years.", Origin.RECALLED, "INNOSEIS", gt=0, lt=1
    )
    collapse_target: float = setting(
        0.01,
        "Acceptable probability of collapse in 50 years; 0.02 is also in use.",
        Origin.RECALLED,
        "INNOSEIS",
        gt=0,
        lt=1,
    )
    confidence: float = setting(
        0.90, "The confidence at which the frequency meets its target.", Origin.ASSUMED, gt=0, lt=1
    )
    uncertainty: float = setting(
        0.35,
        "Dispersion of the median capacity; three P695 ratings of B give 0.35.",
        Origin.ASSUMED,
        ge=0,
        le=1.5,
    )
