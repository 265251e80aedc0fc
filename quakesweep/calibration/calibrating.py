"""From tests to a device: the law, its limits, and the errors of both."""

import contextlib
import io
import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from quakesweep.calibration import failure
from quakesweep.calibration.failure import Ending
from quakesweep.calibration.inputs import Options, samples_of
from quakesweep.calibration.misfit import Misfit
from quakesweep.calibration.reading import SlotName
from quakesweep.calibration.result import Calibration, Comparison, Errors
from quakesweep.calibration.search import Found, Sample, is_sound_fit, scale_to, search
from quakesweep.devices import Device, Duty
from quakesweep.devices.calibrated import MOST_ERROR, CalibratedLaw
from quakesweep.devices.law_parts import Part, Scale
from quakesweep.devices.library import generic
from quakesweep.engine import exercise
from quakesweep.engine.balance import BROKEN
from quakesweep.errors import AnalysisError, InputError

_DEVICES: dict[SlotName, type[Device]] = {
    "brace": generic.GenericBrace,
    "apex": generic.GenericApex,
    "joint": generic.GenericJoint,
    "link": generic.GenericLink,
}
# The limits lie a hair beyond the last point, which the specimen has survived.
_HAIR = 1.0002
# Of a test's energy: a law that breaks before it has this much does not stand for that test.
_SHORTEST_LIFE = 0.5


def calibrate(*tests: str | os.PathLike[str], **options: Any) -> Calibration:
    """Fit one law to cyclic tests of a device. `options` are the fields of `Options`."""
    given = Options(**options)
    slot, whole = samples_of([Path(test) for test in tests], given)
    rules = given.for_each("failure", len(whole))
    endings = [
        failure.ending(one.history, rule or "auto") for one, rule in zip(whole, rules, strict=True)
    ]
    sound = [
        one._replace(history=one.history.until(end.row))
        for one, end in zip(whole, endings, strict=True)
    ]
    # OpenSees announces some materials, and every failure by fatigue.
    with contextlib.redirect_stderr(io.StringIO()):
        found = search(sound, given.family)
        if not is_sound_fit(found):
            raise AnalysisError(
                "Every law that follows these tests gives off energy, or runs wild on other "
                "paths. Check the record for faults, or try another --law."
            )
        law = _law(found, sound, endings)
        comparisons = [
            replace(_compare(law, one, end, scale, found.scales), left_out=errors)
            for one, end, scale, errors in zip(
                whole, endings, found.scales, _left_out(sound, found), strict=True
            )
        ]
    errors = [one.errors_until_fracture for one in comparisons]
    worst = {
        "force_error": round(max(one.force for one in errors), 4),
        "energy_ratio": round(max((e.energy_ratio for e in errors), key=lambda r: abs(r - 1)), 4),
    }
    law = CalibratedLaw(**law.model_dump(exclude_unset=True), **worst)
    notes = _notes(slot, given, law, comparisons)
    return Calibration(slot, _device(slot, law, given), law, tuple(comparisons), tuple(notes))


def _digits(value: Any) -> Any:
    """As the study file has it."""
    return tuple(map(_digits, value)) if isinstance(value, tuple) else float(f"{value:.6g}")


def _in_units(part: Part, scale: Scale) -> Part:
    def factor(key: str) -> float:
        if key.endswith(("_capping", "_capacity")):
            return scale.deformation
        return {"stiffness": scale.force / scale.deformation, "yield_force": scale.force}.get(
            key, 1
        )

    values = {key: np.multiply(factor(key), value).tolist() for key, value in vars(part).items()}
    return type(part)(
        **{k: _digits(tuple(v) if isinstance(v, list) else v) for k, v in values.items()}
    )


def _law(found: Found, samples: Sequence[Sample], endings: Sequence[Ending]) -> CalibratedLaw:
    """At the size of the first test. It goes as far as any test went before it fractured."""
    unit, pairs = found.scales[0], list(zip(samples, found.scales, strict=True))
    paths = [one.history.deformation * unit.deformation / own.deformation for one, own in pairs]
    forces = np.concatenate([one.history.force * unit.force / own.force for one, own in pairs])
    reached = _HAIR * np.concatenate(paths)
    table: dict[str, Any] = {
        "ultimate": _digits((reached.max(), -reached.min())),
        "is_lower_bound": all(end.kind == "never failed" for end in endings),
        "peak_force": _digits((forces.max(), -forces.min())),
    }
    sized = zip(endings, found.scales, strict=True)
    if faded := [e.faded_at * unit.deformation / own.deformation for e, own in sized if e.faded_at]:
        table["near_collapse"] = _digits(min(faded))
    if any(broke := [end.kind == "fractured" for end in endings]):
        assumed = CalibratedLaw.model_fields["fatigue_exponent"].default
        life, exponent = failure.fatigue_life(paths, broke, assumed)
        table["fatigue_range"] = _digits(_HAIR * life)
        table |= {"fatigue_exponent": _digits(exponent)} if exponent else {}
    parts = {
        kind: _in_units(part, unit) for kind, part in zip(found.family, found.parts, strict=True)
    }
    law = CalibratedLaw(**table, **parts)
    try:
        law.check_ultimate(None)
    except InputError:
        raise InputError(
            f"{samples[0].history.name}: it does not yield in both senses. Give a test that does."
        ) from None
    return law


def _compare(
    law: CalibratedLaw, sample: Sample, ending: Ending, scale: Scale, scales: Sequence[Scale]
) -> Comparison:
    test, unit, last = sample.history, scales[0], ending.row
    strength, length = scale.force / unit.force, scale.deformation / unit.deformation
    in_frames = generic.Generic(law=law, units=(1.0,)).fuse(Duty()).behaviour().law
    force = strength * exercise(in_frames, 1e-3 * test.deformation / length)
    if law.fatigue_range and scales[1:]:
        # Lives scatter, so a law that breaks somewhat sooner than one test is no poor fit.
        breaks = int(np.flatnonzero(np.abs(force) > BROKEN * test.peak)[-1])
        is_scatter = test.energy()[breaks] >= _SHORTEST_LIFE * test.energy()[last]
        last = min(last, breaks) if is_scatter else last
    return Comparison(test, ending, force, strength, length, last)


def _left_out(samples: Sequence[Sample], found: Found) -> Iterator[Errors | None]:
    """Each time, the same family is fitted afresh, so that no value comes from the test itself."""
    for sample in samples:
        if not (others := [one for one in samples if one is not sample]):
            yield None
            continue
        theirs = search(others, found.family)
        scale = scale_to(theirs, others[0], sample)
        yield Errors.of(sample.history, Misfit(sample.history).forces(theirs.parts, scale))


def _device(slot: SlotName, law: CalibratedLaw, options: Options) -> Device:
    table: dict[str, Any] = {"sizing": "scale", "law": law}
    if options.resistance:
        yield_force = min(side[0][1] for side in law.envelopes())
        table["partial_factor"] = factor = _digits(yield_force / options.resistance)
        if not 0.3 <= factor <= 3:
            raise InputError(
                f"--resistance {options.resistance:g} is far from the yield force, "
                f"{yield_force:.4g}. Give that of the first specimen, in kN or kNm."
            )
    if options.on_brace:
        return generic.Generic(**table)
    if slot == "brace" and options.length:
        table["unit_length"] = options.length[0]
    return _DEVICES[slot](**table)


def _notes(
    slot: SlotName, options: Options, law: CalibratedLaw, comparisons: Sequence[Comparison]
) -> Iterator[str]:
    for one in comparisons:
        yield from (f"{one.test.name}: {note}" for note in one.test.notes)
        ours, theirs = one.test.energy()[[one.last_row, one.ending.row]]
        if ours < 0.98 * theirs:
            yield f"{one.test.name} outlasts the law, by {theirs / ours - 1:.0%} in energy."
        if (
            one.left_out
            and max(one.left_out.force, abs(one.left_out.energy_ratio - 1)) > MOST_ERROR
        ):
            yield f"{one.test.name} is predicted poorly by the other tests."
    free = [flag for flag in ("size", "length") if not getattr(options, flag)]
    if comparisons[1:] and free:
        yield (
            f"Each test's {' and '.join(free)} had to be fitted, also when it was left out. Give "
            f"--{' and --'.join(free)} for a true prediction."
        )
    if slot == "brace" and not options.on_brace:
        yield "It is taken as a whole brace. For a device on an elastic brace, add --on-brace."
        if not options.length:
            yield (
                "Every diagonal gets the specimen's deformations, whatever its length. With "
                "--length they follow it, as those of a buckling-restrained brace do."
            )
    if law.fatigue_range and "fatigue_exponent" not in law.model_fields_set:
        yield (
            f"The fatigue curve passes through the fracture with an assumed exponent of "
            f"{law.fatigue_exponent:g}. Only fractures at unlike amplitudes could give that."
        )
    if min(law.ultimate) < 0.5 * max(law.ultimate):
        yield "It was tested much less far in one sense, and the law breaks there that much sooner."
