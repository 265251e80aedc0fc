"""The `[p695]` table."""

from typing import Literal, TypeAlias

from quakesweep.settings import Origin, Table, setting

Rating: TypeAlias = Literal["A", "B", "C", "D"]


class P695Settings(Table):
    """The collapse assessment of FEMA P695."""

    design_requirements: Rating = setting(
        "B", "Quality of the design rules, from A (superior) to D (poor).", Origin.ASSUMED
    )
    test_data: Rating = setting("B", "Quality of the test data, from A to D.", Origin.ASSUMED)
    modelling: Rating = setting("B", "Quality of the model, from A to D.", Origin.ASSUMED)
    group_probability: float = setting(
        0.10,
        "Acceptable probability of collapse at the MCE for a performance group.",
        Origin.RECALLED,
        "FEMA P695",
        gt=0,
        le=0.5,
    )
    archetype_probability: float = setting(
        0.20,
        "Acceptable probability of collapse at the MCE for a single archetype.",
        Origin.RECALLED,
        "FEMA P695",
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
    spectral_shape: Literal["auto", "far-field", "near-field", "none"] = setting(
        "auto", "The record set whose SSF applies. With 'auto', records of your own get SSF = 1."
    )
    eurocode_epsilon: float = setting(
        1.0,
        "Target epsilon of the SSF at a Eurocode site (P695: 1.5 for Dmax, otherwise 1.0).",
        Origin.ASSUMED,
        ge=0,
        le=3,
    )
    strength_loss: float = setting(
        0.20,
        "The loss of base shear that marks the ultimate displacement of a pushover.",
        Origin.RECALLED,
        "FEMA P695",
        gt=0,
        lt=1,
    )
    widest_bracket: float = setting(
        0.15,
        "Bounds on S_CT that differ by more than this ratio must both give the same verdict.",
        Origin.ASSUMED,
        ge=0,
    )
    damping_coefficient: float = setting(
        1.0, "B_I in Cd = R / B_I; 1 for 5 % damping.", Origin.RECALLED, "FEMA P695", gt=0
    )
    overstrength_cap: float = setting(
        3.0, "Upper limit on the system overstrength factor.", Origin.RECALLED, "FEMA P695", gt=0
    )
    overstrength_cap_over_r: float = setting(
        1.5, "The same limit as a multiple of R.", Origin.RECALLED, "FEMA P695", gt=0
    )
