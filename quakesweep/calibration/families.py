"""The laws that are tried, as functions of named numbers.

All is for a test whose largest deformation and largest force are both 1.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from quakesweep.devices.law_parts import (
    DeterioratingPart,
    FlagPart,
    Part,
    PinchedPart,
    RoundedPart,
)

Values = Mapping[str, float]


class Range(NamedTuple):
    """It is searched on a logarithmic scale."""

    least: float
    guess: float
    most: float


class Kind(NamedTuple):
    """A kind of part. `build` takes its values and the energy of the test."""

    build: Callable[[Values, float], Part]
    ranges: Mapping[str, Range]


NEGATIVE = "negative_"
"""A name that starts so is the ratio of the negative sense's value to the positive one's."""

_ELASTIC = {"stiffness": Range(0.1, 10, 1000), "force": Range(0.01, 0.7, 1.3)}


def _rounded(values: Values, energy: float) -> Part:
    # The growth is searched as what cycles of the largest amplitude add.
    ductility = max(values["stiffness"] / values["force"], 1.0) ** 0.8
    pull, push = (min(growth / ductility, 2.0) for growth in _pair(values, "growth"))
    return RoundedPart(
        stiffness=values["stiffness"],
        yield_force=values["force"],
        hardening=values["hardening"],
        sharpness=values["sharpness"],
        rounding=max(1 - values["last_sharpness"] / values["sharpness"], 0.0),
        rounding_ductility=values["rounding_ductility"],
        growth=(pull, push),
    )


def _flag(values: Values, energy: float) -> Part:
    return FlagPart(
        stiffness=values["stiffness"],
        yield_force=values["force"],
        hardening=values["hardening"],
        height=values["height"],
    )


def _pair(values: Values, name: str, most: float = float("inf")) -> tuple[float, float]:
    return min(values[name], most), min(values[name] * values[NEGATIVE + name], most)


def _deteriorating(values: Values, energy: float) -> DeterioratingPart:
    stiffness, forces = values["stiffness"], _pair(values, "force")
    hardening, rises = _pair(values, "hardening", 0.6), _pair(values, "pre_capping")
    # No fall is steeper than half the elastic branch, which frames could not follow.
    falls = [
        fall + 2 * (force / stiffness + slope * rise)
        for fall, force, slope, rise in zip(
            _pair(values, "post_capping"), forces, hardening, rises, strict=True
        )
    ]
    rate, unit = values[NEGATIVE + "rate"], energy / forces[0]
    return DeterioratingPart(
        stiffness=stiffness,
        yield_force=forces,
        hardening=hardening,
        pre_capping=rises,
        post_capping=(falls[0], falls[1]),
        residual=_pair(values, "residual", 0.95),
        strength_capacity=unit * values["strength_life"],
        capping_capacity=unit * values["capping_life"],
        unloading_capacity=unit * values["unloading_life"],
        rates=(min(1 / rate, 1.0), min(rate, 1.0)),
    )


def _pinched(values: Values, energy: float) -> Part:
    return PinchedPart(
        **vars(_deteriorating(values, energy)),
        reloading_capacity=energy / values["force"] * values["reloading_life"],
        pinch_force=values["pinch_force"],
        pinch_deformation=values["pinch_deformation"],
    )


_UNEQUAL = Range(0.03, 1, 30)
# A life is an energy capacity over the energy of the test.
_DETERIORATING = {
    **_ELASTIC,
    "hardening": Range(0.001, 0.04, 0.6),
    "pre_capping": Range(0.005, 0.4, 2),
    "post_capping": Range(0.02, 2, 30),
    "residual": Range(0.02, 0.2, 0.95),
    "strength_life": Range(0.15, 5, 200),
    "capping_life": Range(0.15, 5, 200),
    "unloading_life": Range(0.4, 5, 200),
    NEGATIVE + "force": Range(0.05, 1, 20),
    **{
        NEGATIVE + name: _UNEQUAL
        for name in ("hardening", "pre_capping", "post_capping", "residual", "rate")
    },
}
KINDS = {
    "rounded": Kind(
        _rounded,
        {
            **_ELASTIC,
            "hardening": Range(0.0002, 0.02, 0.6),
            "sharpness": Range(5, 20, 60),
            "last_sharpness": Range(0.7, 2, 60),
            "rounding_ductility": Range(0.05, 0.3, 10),
            "growth": Range(0.002, 0.15, 2),
            NEGATIVE + "growth": _UNEQUAL,
        },
    ),
    "flag": Kind(
        _flag, {**_ELASTIC, "hardening": Range(0.0002, 0.05, 0.6), "height": Range(0.02, 0.6, 1.9)}
    ),
    "deteriorating": Kind(_deteriorating, _DETERIORATING),
    "pinched": Kind(
        _pinched,
        {
            **_DETERIORATING,
            "reloading_life": Range(0.15, 5, 200),
            "pinch_force": Range(0.02, 0.6, 1),
            "pinch_deformation": Range(0.03, 0.5, 0.97),
        },
    ),
}

TIERS = (
    (("rounded",), ("flag",), ("deteriorating",), ("pinched",)),
    (
        ("rounded", "flag"),
        ("rounded", "deteriorating"),
        ("rounded", "pinched"),
        ("deteriorating", "pinched"),
    ),
    (("rounded", "deteriorating", "pinched"),),
)
"""The families, by their number of parts, which is their cost in a frame."""
