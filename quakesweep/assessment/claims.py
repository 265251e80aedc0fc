"""What a verdict may claim, and what must be said with it wherever it is shown."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import xarray as xr

from quakesweep.assessment import grouping
from quakesweep.assessment._arrays import described, has_runs, per_case
from quakesweep.assessment.acceptance import (
    FAIL,
    PASS,
    UNDECIDED,
    parse_settings,
    stated_dispersion,
)
from quakesweep.assessment.anchor import NOTABLE_DIFFERENCE
from quakesweep.assessment.case_inputs import by_case, flat, from_json
from quakesweep.assessment.p695 import LEAST_DISPERSION
from quakesweep.assessment.settings import LEAST_GROUP_SIZE, P695Settings
from quakesweep.design.summary import HEALTH_WARNING
from quakesweep.devices.base import LOWER_BOUND, POOR_FIT
from quakesweep.engine.scripted.time_step import UNSETTLED

FULL_SETS = {"far-field": 44, "near-field": 56}
RATINGS = ("design_requirements", "test_data", "modelling")

SCREENING = "screening"
CHECKS_FAIL = "design checks fail"
BOUND = "strength-only bound"
CODE_ANCHOR = "MCE at the code period"
AT_FIRST_FAILURE = {
    FAIL: "fails at first failure",
    UNDECIDED: "undecided at first failure",
    "": "first failure unknown",
}
_OF_MODEL = {
    POOR_FIT: "POOR FIT to the tests",
    LOWER_BOUND: "capacity is a lower bound",
    HEALTH_WARNING: "the health check warns",
}
_CLOSE_FIT = "a device law that fits its tests"
_LISTS = (
    "This is a screening, since a qualification needs:",
    "The design fails these checks:",
    "This is a lower bound on what the code's frames would give:",
)
OPENINGS = (*_LISTS, *_OF_MODEL)
FEW_ARCHETYPES = f"{LEAST_GROUP_SIZE} archetypes or more in each group"


class Standing(NamedTuple):
    """Of the verdict on one case, or on several together."""

    missing: tuple[str, ...] = ()
    """What a P695 qualification needs and the study lacks."""
    failed_checks: tuple[str, ...] = ()
    is_flattered: bool = False
    """The MCE is read at the code period, and the design period gives a much lower margin."""
    is_bound: bool = False
    """The frames are designed for strength alone."""
    of_device: tuple[str, ...] = ()
    """Sentences on how far tests back the device's law, or on the health of a user's model."""

    def caveats(self, verdict: str = "", at_first_failure: str = PASS) -> str:
        """A few words for the cell beside a verdict."""
        words = [SCREENING] * bool(self.missing) + [CHECKS_FAIL] * bool(self.failed_checks)
        words += [BOUND] * self.is_bound
        words += [word for start, word in _OF_MODEL.items() if start in " ".join(self.of_device)]
        if verdict == PASS:
            words += [CODE_ANCHOR] * self.is_flattered
            words += [AT_FIRST_FAILURE[at_first_failure]] if at_first_failure != PASS else []
        return "; ".join(words)

    @property
    def is_qualification(self) -> bool:
        return not (self.missing or self.failed_checks or self.is_bound)

    @property
    def sentences(self) -> list[str]:
        bound = ("the frames are designed for strength alone",) * self.is_bound
        lists = zip(_LISTS, (self.missing, self.failed_checks, bound), strict=True)
        listed = [f"{opening} {'; '.join(items)}." for opening, items in lists if items]
        return [*self.of_device, *listed]


def together(standings: Iterable[Standing]) -> Standing:
    listed = list(standings)
    return Standing(
        tuple(dict.fromkeys(text for one in listed for text in one.missing)),
        tuple(dict.fromkeys(text for one in listed for text in one.failed_checks)),
        any(one.is_flattered for one in listed),
        any(one.is_bound for one in listed),
        tuple(dict.fromkeys(text for one in listed for text in one.of_device)),
    )


def with_caveats(verdict: str, caveats: str) -> str:
    """As "pass (screening)"."""
    return f"{verdict} ({caveats})" if verdict and caveats else verdict


def failed_checks(cube: xr.Dataset) -> list[tuple[str, ...]]:
    """The names of the design checks that each case does not meet."""
    return from_json(
        cube,
        "design",
        lambda design: tuple(c["name"] for c in design.get("checks", ()) if not c["passed"]),
        (),
    )


def check_caveats(cube: xr.Dataset) -> list[str]:
    """Each case's caveat, for a table that holds no verdict of P695."""
    cases = zip(failed_checks(cube), _are_bounds(cube), strict=True)
    own = (Standing((), names, is_bound=is_bound) for names, is_bound in cases)
    return [one._replace(missing=()).caveats() for one in _with_device(cube, own)]


def device_cautions(cube: xr.Dataset) -> list[tuple[str, ...]]:
    """Those of each case's design notes that limit what its results may claim."""
    notes: list[list[str]] = from_json(cube, "design", lambda design: design.get("notes", []), [])
    for case, check in enumerate(flat(cube, cube.get("time_step_check", xr.DataArray("")))):
        if check.startswith(UNSETTLED):
            notes[case] = [*notes[case], f"{HEALTH_WARNING} {check}"]
    return [tuple(note for note in own if note.startswith(tuple(_OF_MODEL))) for own in notes]


def _with_device(cube: xr.Dataset, cases: Iterable[Standing]) -> list[Standing]:
    return [
        one._replace(
            missing=one.missing + (_CLOSE_FIT,) * (POOR_FIT in " ".join(said)), of_device=said
        )
        for one, said in zip(cases, device_cautions(cube), strict=True)
    ]


def _are_bounds(cube: xr.Dataset) -> list[bool]:
    return from_json(cube, "design", lambda design: design.get("strength_only", False), False)


def standings(cube: xr.Dataset) -> list[Standing]:
    """Of each case. They hold for this very cube: a selection makes its groups smaller."""
    by_code = cube["anchor_period"] == cube["code_period"]
    is_higher = cube["acmr_code_period"] > (1 + NOTABLE_DIFFERENCE) * cube["acmr_design_period"]
    lacks = zip(_group_lacks(cube), record_lacks(cube), _setting_lacks(cube), strict=True)
    missing = [tuple(filter(None, (group, records, *rest))) for group, records, rest in lacks]
    flattered = flat(cube, by_code & is_higher)
    cases = map(Standing, missing, failed_checks(cube), flattered, _are_bounds(cube))
    return _with_device(cube, cases)


def risk_standings(cube: xr.Dataset) -> list[Standing]:
    """For a check of risk, which has no ratings and is best made with records for the site."""
    counts = archetype_counts(cube, [""] * cube["case_status"].size)
    few = FEW_ARCHETYPES * (counts[""] < LEAST_GROUP_SIZE)
    missing = [
        tuple(filter(None, (few, lack * (kind in FULL_SETS))))
        for kind, lack in zip(flat(cube, cube["record_set"]), record_lacks(cube), strict=True)
    ]
    cases = zip(missing, failed_checks(cube), _are_bounds(cube), strict=True)
    own = (Standing(lacks, names, is_bound=is_bound) for lacks, names, is_bound in cases)
    return _with_device(cube, own)


def claim_variables(cube: xr.Dataset) -> xr.Dataset:
    checks = ["; ".join(names) for names in failed_checks(cube)]
    texts = {"failed_checks": (checks, "the design checks that the frame does not meet")}
    if has_runs(cube):
        verdicts, twins = (flat(cube, cube[n]) for n in ("verdict", "verdict_first_failure"))
        cases = list(zip(standings(cube), verdicts, twins, strict=True))
        texts["p695_missing"] = (
            ["; ".join(one.missing) if verdict else "" for one, verdict, _ in cases],
            "what makes the verdict a screening and not a P695 qualification",
        )
        texts["verdict_in_full"] = (
            [with_caveats(verdict, one.caveats(verdict, twin)) for one, verdict, twin in cases],
            "the verdict with its caveats: the one to quote",
        )
    return xr.Dataset(
        {name: described(by_case(cube, v), "1", text) for name, (v, text) in texts.items()}
    )


def archetype_counts(cube: xr.Dataset, groups: list[str]) -> dict[str, int]:
    """How many different frames of one R each group has.

    One design under three damping ratios is one archetype, and so is one building at three R.
    The samples of an archetype are one too, although each is designed afresh.
    """
    designs: list[object] = (
        flat(cube, cube["design"]) if "design" in cube else [*range(len(groups))]
    )
    for samples in grouping.samples_of(cube).values():
        first = next((designs[case] for case in samples if designs[case] != ""), "")
        for case in samples:
            designs[case] = first
    seen: defaultdict[tuple[str, str], set[object]] = defaultdict(set)
    for group, q, design in zip(groups, flat(cube, cube["design_q"]), designs, strict=True):
        seen[group, str(q)].add(design)
    counts: Counter[str] = Counter()
    for (group, _), frames in seen.items():
        counts[group] = max(counts[group], len(frames - {""}))
    return counts


def record_lacks(cube: xr.Dataset) -> list[str]:
    """What each case's records lack of a whole P695 set."""
    kinds = flat(cube, cube["record_set"])
    members = per_case(cube, cube["collapse_intensity_lower"].notnull()).values
    lacks = []
    for kind, count in zip(kinds, np.reshape(members, (len(kinds), -1)).sum(axis=1), strict=True):
        if kind in FULL_SETS:
            is_part = 0 < count < FULL_SETS[kind]
            lacks.append(f"all {FULL_SETS[kind]} {kind} records, not {count}" * bool(is_part))
        else:
            lacks.append("a record set of FEMA P695, not scaled to a spectrum" * bool(kind))
    return lacks


def _group_lacks(cube: xr.Dataset) -> list[str]:
    groups = grouping.group_labels(cube)
    counts = archetype_counts(cube, groups)
    return [FEW_ARCHETYPES * (counts[group] < LEAST_GROUP_SIZE) for group in groups]


def _setting_lacks(cube: xr.Dataset) -> Iterator[list[str]]:
    ratings, usual = [f"p695.{name}" for name in RATINGS], P695Settings()
    assumed = from_json(cube, "assumptions", lambda entries: [e["key"] for e in entries], ratings)
    laws = flat(cube, cube["hinge_laws"]) if "hinge_laws" in cube else [""] * len(assumed)
    texts, betas = flat(cube, cube["p695_settings"]), flat(cube, stated_dispersion(cube))
    of_models: list[list[str]] = from_json(
        cube, "design", lambda design: (design.get("own_model") or {}).get("unstated", []), []
    )
    for text, keys, law, beta, of_model in zip(texts, assumed, laws, betas, of_models, strict=True):
        needed = [key for key in ratings if key != "p695.modelling" or np.isnan(beta)]
        unstated = [key for key in needed if key in keys or not text]
        lacks = [f"quality ratings stated in {', '.join(unstated)}"] * bool(unstated)
        lacks += of_model
        if beta < LEAST_DISPERSION:
            lacks.append(f"a modelling dispersion of {LEAST_DISPERSION:g} or more, as of rating A")
        if law not in ("", "deteriorating"):
            lacks.append(f'laws that deteriorate and break, not model.hinges = "{law}"')
        for name in ("group_probability", "archetype_probability"):
            if getattr(parse_settings(text), name) > getattr(usual, name):
                lacks.append(f"p695.{name} of at most {getattr(usual, name):g}")
        yield lacks
