"""The `[site]` table: the seismic action under any of the codes."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self, TypeAlias, overload

import numpy as np
from pydantic import Field, ValidationInfo, field_validator, model_validator

from quakesweep.codes import asce7, en1998_2004, en1998_gen2
from quakesweep.codes.spectrum import Array, System
from quakesweep.errors import InputError
from quakesweep.settings import Origin, Table, setting, times
from quakesweep.units import G

_Periods: TypeAlias = Array | Sequence[float]

_Factor: TypeAlias = Annotated[float, Field(ge=0.05, le=10)]

_DEFAULT_AG = 0.30
_LARGEST = {"ag": 1.0, "s_alpha": 2.5, "s_beta": 1.5}
_EUROCODE = ("ag", "ground", "importance", "lower_bound", "mce_factor")
_KEYS = {
    "ec8-2004": (*_EUROCODE, "spectrum_type", "soil_factor", "tb", "tc", "td"),
    "ec8-gen2": (*_EUROCODE, "s_alpha", "s_beta", "f_alpha", "f_beta", "topography"),
    "asce7": ("sdc",),
}
_FOREIGN = {
    code: sorted({key for keys in _KEYS.values() for key in keys} - set(own))
    for code, own in _KEYS.items()
}


class Site(Table):
    """The seismic code and the site. Accelerations are in g.

    Its methods take periods in seconds and return m/s2.
    """

    code: Literal["ec8-2004", "ec8-gen2", "asce7"] = setting("ec8-2004", "The seismic code.")
    ag: float | None = setting(
        None, "Eurocodes: reference peak ground acceleration on rock, in g. By default 0.30."
    )
    ground: Literal["A", "B", "C", "D", "E", "F"] = setting(
        "B", "Eurocodes: the ground type or site category. Only ec8-gen2 has F."
    )
    importance: float = setting(
        1.0, "Eurocodes: importance or performance factor on the action.", ge=0.2, le=3
    )
    lower_bound: float = setting(
        0.2,
        "Eurocodes: beta, the least design acceleration over the peak acceleration on rock.",
        Origin.RECALLED,
        "EN 1998-1:2004, 3.2.2.5; carried over to ec8-gen2",
        spread=(0.1, 0.25),
        ge=0,
        le=1,
    )
    mce_factor: float = setting(
        1.5,
        "Eurocodes: the maximum considered earthquake over the elastic design spectrum.",
        Origin.ASSUMED,
        "the ratio in ASCE 7",
        spread=(1.3, 1.75),
        ge=1,
        le=5,
    )
    limit_state_factors: tuple[_Factor, _Factor, _Factor] = setting(
        (0.78, 1.0, 1.73),
        "For N2: the action at damage limitation, significant damage and near collapse, over the "
        "elastic spectrum.",
        Origin.RECALLED,
        "EN 1998-3: 225, 475 and 2475 years, with a hazard exponent of 3",
        spread=times(0.85, 1.15),
    )
    spectrum_type: Literal[1, 2] = setting(1, "ec8-2004: 2 is for magnitudes up to 5.5.")
    soil_factor: float | None = setting(None, "ec8-2004: a national annex's S.", ge=0.5, le=3)
    tb: float | None = setting(None, "ec8-2004: a national annex's TB, in s.", gt=0, le=1)
    tc: float | None = setting(None, "ec8-2004: a national annex's TC, in s.", gt=0, le=3)
    td: float | None = setting(None, "ec8-2004: a national annex's TD, in s.", gt=0, le=12)
    s_alpha: float | None = setting(
        None, "ec8-gen2: the reference plateau on rock, in g, instead of ag. By default 2.5 ag."
    )
    s_beta: float | None = setting(
        None,
        "ec8-gen2: the reference acceleration at 1 s on rock, in g. By default 0.2, 0.3 or 0.4 "
        "of the plateau, by seismicity.",
    )
    f_alpha: float | None = setting(None, "ec8-gen2: replaces the site factor.", ge=0.3, le=5)
    f_beta: float | None = setting(None, "ec8-gen2: replaces the site factor.", ge=0.3, le=6)
    topography: float = setting(1.0, "ec8-gen2: the topography factor.", ge=1, le=2)
    sdc: Literal["Dmax", "Dmin", "Cmax", "Cmin", "Bmax", "Bmin"] | None = setting(
        None, "asce7: the seismic design category of FEMA P695. By default Dmax."
    )
    code_period: float | None = setting(
        None, "In s: replaces the code's formula for the period of the building.", ge=0.05, le=10
    )

    @overload
    def elastic(self, period: float, damping: float = ...) -> float: ...
    @overload
    def elastic(self, period: _Periods, damping: float = ...) -> Array: ...
    def elastic(self, period: float | _Periods, damping: float = 0.05) -> float | Array:
        """The spectrum of the design earthquake, unreduced."""
        return _plain(self.spectrum.elastic(_checked(period), damping))

    @overload
    def design(
        self, period: float, q: float, *, bounded: bool = ..., overstrength: float = ...
    ) -> float: ...
    @overload
    def design(
        self, period: _Periods, q: float, *, bounded: bool = ..., overstrength: float = ...
    ) -> Array: ...
    def design(
        self, period: float | _Periods, q: float, *, bounded: bool = True, overstrength: float = 1.5
    ) -> float | Array:
        """The spectrum reduced by `q`, which is R under asce7.

        The lower bound is for forces; `bounded=False` drops it, for displacements.
        `overstrength` is qR qS, and shapes the ec8-gen2 spectrum below TB only.
        """
        if not q >= 1:
            raise InputError(f"A behaviour factor must be at least 1, not {q:g}.")
        spectrum, periods = self.spectrum, _checked(period)
        beta = self.lower_bound if bounded else 0.0
        if isinstance(spectrum, en1998_2004.Spectrum):
            return _plain(spectrum.design(periods, q, beta))
        if isinstance(spectrum, en1998_gen2.Spectrum):
            return _plain(spectrum.reduced(periods, q, overstrength, beta))
        return _plain(spectrum.design(periods, q, bounded))

    @overload
    def mce(self, period: float) -> float: ...
    @overload
    def mce(self, period: _Periods) -> Array: ...
    def mce(self, period: float | _Periods) -> float | Array:
        """The maximum considered earthquake: S_MT of FEMA P695."""
        spectrum, periods = self.spectrum, _checked(period)
        if isinstance(spectrum, asce7.Spectrum):
            return _plain(spectrum.mce(periods))
        return _plain(self.mce_factor * spectrum.elastic(periods))

    @property
    def corner_period(self) -> float:
        """Where the plateau ends: TC, or Ts."""
        return self.spectrum.tc

    @property
    def spectrum(self) -> en1998_2004.Spectrum | en1998_gen2.Spectrum | asce7.Spectrum:
        """The parameters in force, in m/s2 and s."""
        if self.code == "asce7":
            sms, sm1 = asce7.CATEGORIES[self.sdc or "Dmax"]
            return asce7.Spectrum(sms * G, sm1 * G)
        ag = (self.ag or _DEFAULT_AG) * G
        if self.code == "ec8-2004":
            soil, tb, tc, td = en1998_2004.GROUND[self.spectrum_type][self.ground]
            periods = self.tb or tb, self.tc or tc, self.td or td
            return en1998_2004.Spectrum(self.importance * ag, self.soil_factor or soil, *periods)
        s_alpha = self.s_alpha * G if self.s_alpha else en1998_gen2.FA * ag
        s_beta = self.s_beta * G if self.s_beta else en1998_gen2.default_s_beta(s_alpha)
        on_rock = self.importance * s_alpha, self.importance * s_beta
        f_alpha, f_beta = en1998_gen2.site_factors(self.ground, *on_rock)
        factors = self.f_alpha or f_alpha, self.f_beta or f_beta
        return en1998_gen2.Spectrum(*on_rock, *factors, self.topography)

    @model_validator(mode="before")
    @classmethod
    def _defaults_of_the_code(cls, table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        if table.get("code") == "asce7":
            # Stated, so that they are not listed as assumptions of a site that ignores them.
            unused = {key: _DEFAULTS[key] for key in ("lower_bound", "mce_factor")}
            return {**unused, **table, "sdc": table.get("sdc") or "Dmax"}
        if table.get("ag") is None and table.get("s_alpha") is None:
            return {**table, "ag": _DEFAULT_AG}
        return table

    @field_validator("ag", "s_alpha", "s_beta")
    @classmethod
    def _in_g(cls, value: float | None, info: ValidationInfo) -> float | None:
        largest = _LARGEST[str(info.field_name)]
        if value is None or 0.001 <= value <= largest:
            return value
        cure = f"Give it in g, from 0.001 to {largest:g}."
        for unit, size in (("m/s2", 1 / G), ("per cent of g", 0.01), ("cm/s2", 0.01 / G)):
            if 0.001 <= value * size <= largest:
                cure = f"Is it in {unit}? Accelerations are in g: write {value * size:.3g}."
                break
        raise InputError(f"{info.field_name} = {value:g} g is not plausible. {cure}")

    @model_validator(mode="after")
    def _keys_suit_the_code(self) -> Self:
        for key in _FOREIGN[self.code]:
            if getattr(self, key) != _DEFAULTS[key]:
                owners = " or ".join(f"'{code}'" for code, keys in _KEYS.items() if key in keys)
                raise InputError(
                    f"{key} has no effect under code = '{self.code}'. "
                    f"Remove it, or set code = {owners}."
                )
        if self.ag and self.s_alpha:
            raise InputError("ag and s_alpha both set the plateau (2.5 ag). Give only one.")
        if self.code == "ec8-2004" and self.ground == "F":
            raise InputError("ec8-2004 has ground types A to E. Only ec8-gen2 has F.")
        return self

    @model_validator(mode="after")
    def _sound_shape(self) -> Self:
        spectrum = self.spectrum
        if isinstance(spectrum, asce7.Spectrum):
            return self
        if isinstance(spectrum, en1998_gen2.Spectrum):
            for key in ("f_alpha", "f_beta"):
                # The default factors fall linearly with the shaking, in the end below zero.
                if getattr(self, key) is None and getattr(spectrum, key) < 0.8:
                    raise InputError(
                        f"The default site factor of ground {self.ground} does not hold for "
                        f"shaking this strong. Give {key} from a study of the site."
                    )
        if not spectrum.tb <= spectrum.tc <= spectrum.td:
            keys = "tb, tc and td" if self.code == "ec8-2004" else "s_alpha and s_beta"
            raise InputError(
                f"The corner periods must rise, but TB = {spectrum.tb:.3g}, "
                f"TC = {spectrum.tc:.3g} and TD = {spectrum.td:.3g} s. Check {keys}."
            )
        return self


_DEFAULTS = {key: field.default for key, field in Site.model_fields.items()}


def code_period(
    site: Site, system: System, height: float, asce7_formula: tuple[float, float] | None = None
) -> float:
    """The period that the site's code gives a building `height` m tall, without a model.

    `asce7_formula` is Ct and x of a system that ASCE 7 lists apart from its family.
    """
    if site.code_period:
        return site.code_period
    spectrum = site.spectrum
    if isinstance(spectrum, asce7.Spectrum):
        return spectrum.code_period(system, height, asce7_formula)
    return en1998_2004.approximate_period(system, height)


def _checked(period: float | _Periods) -> Array:
    periods = np.asarray(period, dtype=float)
    if (periods < 0).any():
        raise InputError("A period cannot be negative.")
    return periods


def _plain(values: Array) -> float | Array:
    return values if np.ndim(values) else float(values)
