"""Seeded Latin hypercube samples of uncertain inputs."""

import math
import random
from collections.abc import Sequence
from statistics import NormalDist
from typing import Any, Literal, Self

from pydantic import model_validator

from quakesweep.settings import Table, setting

_PARAMETERS = {
    "uniform": ("low", "high"),
    "normal": ("mean", "std"),
    "lognormal": ("median", "dispersion"),
}
_DIGITS = 8  # so that the last bits of a platform's exp() cannot change a run's key


class Sample(Table):
    """`[sweep.sample]`, beside the keys that it samples."""

    count: int = setting(..., "Number of samples.", ge=1)
    seed: int = setting(0, "The same seed gives the same samples on every machine.")


class Distribution(Table):
    """The probability distribution of one sampled key."""

    distribution: Literal["uniform", "normal", "lognormal"] = setting(..., "Its form.")
    low: float | None = setting(None, "Lower bound; truncates a normal or lognormal.")
    high: float | None = setting(None, "Upper bound; truncates a normal or lognormal.")
    mean: float | None = setting(None, "Mean of a normal, before truncation.")
    std: float | None = setting(None, "Standard deviation of a normal.", gt=0)
    median: float | None = setting(None, "Median of a lognormal, before truncation.", gt=0)
    dispersion: float | None = setting(
        None, "Standard deviation of the logarithm of a lognormal.", gt=0, le=5
    )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        needed = _PARAMETERS[self.distribution]
        given = self.model_fields_set - {"distribution"}
        if not set(needed) <= given <= {*needed, "low", "high"}:
            raise ValueError(f"A {self.distribution} distribution takes {' and '.join(needed)}.")
        if self.low is not None and self.high is not None and self.low >= self.high:
            raise ValueError("low must be less than high.")
        if self.distribution != "uniform":
            lowest, highest = self._kept_probabilities()
            if highest - lowest < 1e-6:
                raise ValueError("low and high cut off nearly all of the distribution. Widen them.")
        return self

    def quantile(self, probability: float) -> float:
        if self.distribution == "uniform":
            assert self.low is not None and self.high is not None
            return self.low + probability * (self.high - self.low)
        lowest, highest = self._kept_probabilities()
        inside = min(max(lowest + probability * (highest - lowest), 1e-15), 1 - 1e-15)
        value = self._normal().inv_cdf(inside)
        return math.exp(value) if self.distribution == "lognormal" else value

    def _normal(self) -> NormalDist:
        if self.median is not None and self.dispersion is not None:
            return NormalDist(math.log(self.median), self.dispersion)
        assert self.mean is not None and self.std is not None
        return NormalDist(self.mean, self.std)

    def _kept_probabilities(self) -> tuple[float, float]:
        def below(bound: float) -> float:
            if self.distribution == "normal":
                return self._normal().cdf(bound)
            return self._normal().cdf(math.log(bound)) if bound > 0 else 0.0

        return (
            0.0 if self.low is None else below(self.low),
            1.0 if self.high is None else below(self.high),
        )


def draw(key: str, source: Distribution | Sequence[Any], sample: Sample) -> list[Any]:
    """One value from each of `count` equally likely strata, in a random order.

    A sequence stands for equally likely choices. Each key has its own stream, so adding a key
    leaves the others as they were. Only `Random.random` is used: unlike numpy's and scipy's
    generators, Python promises that it gives the same numbers in every release.
    """
    stream = random.Random(f"{sample.seed}:{key}")
    strata = sorted(range(sample.count), key=lambda _: stream.random())
    probabilities = [(stratum + stream.random()) / sample.count for stratum in strata]
    if isinstance(source, Distribution):
        return [float(f"{source.quantile(p):.{_DIGITS}g}") for p in probabilities]
    return [source[int(p * len(source))] for p in probabilities]
