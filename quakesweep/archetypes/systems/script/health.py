"""The health check: what was measured of a user's model, and what of it looks wrong."""

import math
from collections.abc import Iterator, Sequence

from quakesweep.design.summary import HEALTH_WARNING, Measure
from quakesweep.engine.scripted.modes import sway_modes
from quakesweep.engine.scripted.survey import Survey
from quakesweep.model.scripted import Call, Recording
from quakesweep.units import G

# All assumed. Live load puts the gravity load above the weight of the seismic mass.
_LOAD_OVER_WEIGHT, _LOAD_OVER_STATED = (0.8, 1.45), (0.95, 1.05)
_USUAL_DAMPING = (0.005, 0.10)
_DAMPING_SHARE = (0.75, 1.33)
_PERIODS, _HEIGHTS = (0.05, 10.0), (1.5, 30.0)
_LEAST_MODAL_MASS = 0.5
_MOST_LATERAL_LOAD, _MOST_GRAVITY_DRIFT = 0.01, 0.002
_SECOND_ORDER = ("PDelta", "Corotational", "corotTruss", "corotTrussSection", "-pDelta")


def measures(found: Survey, damping: float | None, load: float | None) -> tuple[Measure, ...]:
    """`damping` and `load` are what the user expects."""
    model, weight = found.model, G * found.masses[0]
    rows: list[tuple[str, float | None, float | None]] = [
        ("Height (m)", sum(model.storey_heights), None),
        ("Mass (t)", found.masses[0], None),
        ("Weight of that mass (kN)", weight, None),
        ("Vertical base reactions (kN)", found.vertical_reaction, weight if load is None else load),
    ]
    for direction, modes in zip(model.directions, found.modes, strict=True):
        along = f" along {'XYZ'[direction - 1]}" * model.takes_record_pairs
        for number, mode in enumerate(sway_modes(modes, min(len(model.storey_heights), 3)), 1):
            rows.append((f"Period of sway mode {number}{along} (s)", mode.period, None))
            rows.append((f"Mass of sway mode {number}{along} (%)", 100 * mode.mass_share, None))
    expected = damping if damping is not None else _damping_asked_for(found)
    rows.append(("Period in a free decay (s)", found.decay_period, _first_period(found)))
    rows.append(
        ("Damping in a free decay (%)", 100 * model.damping_ratio, expected and 100 * expected)
    )
    return tuple(
        Measure(name=name, value=value, expected=expected)
        for name, value, expected in rows
        if value is not None and math.isfinite(value)
    )


def warnings(
    found: Survey, damping: float | None, load: float | None, unused: Sequence[str]
) -> Iterator[str]:
    texts = [*_of_units(found), *_of_gravity(found, load), *_of_modes(found)]
    texts += _of_damping(found, damping)
    texts += [f"The script makes no use of {', '.join(unused)}."] * bool(unused)
    return (f"{HEALTH_WARNING} {text}" for text in texts)


def _first_period(found: Survey) -> float:
    return sway_modes(found.modes[0], 1)[0].period


def _is_within(value: float, bounds: tuple[float, float]) -> bool:
    return bounds[0] <= value <= bounds[1]


def _of_units(found: Survey) -> Iterator[str]:
    for height in [h for h in found.model.storey_heights if not _is_within(h, _HEIGHTS)][:1]:
        yield f"A storey is {height:.3g} m high. Check script.length_unit and script.floor_nodes."
    if not _is_within(period := _first_period(found), _PERIODS):
        yield f"The first period is {period:.3g} s. Check that the masses are not weights."


def _of_gravity(found: Survey, load: float | None) -> Iterator[str]:
    weight, reaction, recording = (
        G * found.masses[0],
        found.vertical_reaction,
        found.model.recording,
    )
    for tag, times in _times_applied(found).items():
        if times == 0:
            yield f"Load pattern {tag} was never analysed, so its loads do not act."
        elif not _is_within(times, _LOAD_OVER_STATED):
            cause = "A static step before the gravity analysis may have left the time above 0."
            cause = cause if times > 1 else "The gravity analysis may have failed."
            yield f"The gravity load of pattern {tag} is applied {times:.2g} times. {cause}"
    if reaction is not None and load is not None:
        if abs(reaction - load) > (_LOAD_OVER_STATED[1] - 1) * max(load, 1e-3 * weight):
            yield f"The base reactions are {reaction:.4g} kN, not the {load:.4g} kN stated."
    elif reaction is not None and not _is_within(share := reaction / weight, _LOAD_OVER_WEIGHT):
        cause = "Gravity may be applied twice, or mass may be missing."
        cause = (
            cause if share > 1 else "The P-delta effect of the missing gravity load may be lost."
        )
        yield (
            f"The base reactions are {abs(share) if abs(share) < 0.005 else share:.2f} times the "
            f"weight of the mass. {cause} If this is right, state script.gravity_load."
        )
    if not any(map(_is_second_order, recording.calls)):
        yield "No P-delta effect was found in the model, so its collapse capacity may be too high."
    if found.lateral_reaction > _MOST_LATERAL_LOAD * weight:
        yield (
            f"Horizontal loads of {found.lateral_reaction / weight:.0%} of the weight stay on the "
            "model. Mark the end of the model before the script's own lateral loads."
        )
    if found.gravity_drift > _MOST_GRAVITY_DRIFT:
        yield f"A storey has a drift of {found.gravity_drift:.2%} before any earthquake."


def _is_second_order(call: Call) -> bool:
    is_leaning_spring = call[:2] == ("uniaxialMaterial", "Elastic") and float(call[3]) < 0
    return is_leaning_spring or any(word in _SECOND_ORDER for word in call[1:])


def _times_applied(found: Survey) -> dict[int, float]:
    """For each pattern that grows with time, the time at which it stopped growing."""
    calls = found.model.recording.calls
    ramps = {c[2]: _option(c, "-factor") for c in calls if c[:2] == ("timeSeries", "Linear")}
    factors = {
        int(call[2]): ramps[call[3]] * _option(call, "-fact") * _option(call, "-factor")
        for call in calls
        if call[:2] == ("pattern", "Plain") and call[3] in ramps
    }
    return {t: value / factors[t] for t, value in found.load_factors.items() if factors.get(t)}


def _option(call: Call, flag: str) -> float:
    return float(call[call.index(flag) + 1]) if flag in call else 1.0


def _of_modes(found: Survey) -> Iterator[str]:
    firsts = [sway_modes(modes, 1)[0] for modes in found.modes]
    if (share := min(mode.mass_share for mode in firsts)) < _LEAST_MODAL_MASS:
        yield (
            f"The first sway mode moves only {share:.0%} of the mass. Check that the floors' "
            "nodes are tied together. The pushover and the ductility rest on that mode."
        )
    if (longest := found.modes[0][0].period) > 1.1 * max(mode.period for mode in firsts):
        yield f"The longest period, {longest:.3g} s, is of torsion or of a loose part, not of sway."
    if abs(found.decay_period / firsts[0].period - 1) > 0.1:
        yield (
            f"The model rings at {found.decay_period:.3g} s, but its first mode is at "
            f"{firsts[0].period:.3g} s. Check its constraints, and laws that yield at once."
        )
    if max(found.masses) > 1.05 * min(found.masses):
        yield "The mass differs between the two horizontal directions."


def _of_damping(found: Survey, declared: float | None) -> Iterator[str]:
    measured, asked = found.model.damping_ratio, _damping_asked_for(found)
    if math.isnan(measured):
        yield "The model does not ring after a small push, so its damping is very high or unknown."
        return
    opening = f"The damping in a free decay is {max(measured, 0.0):.2%}"
    cause = (
        " A later `region` or `rayleigh` clears the damping that an earlier one set, and springs "
        "and trusses need -doRayleigh."
    )
    if declared is not None:
        if abs(measured - declared) > 0.001 and not (
            declared and _is_within(measured / declared, _DAMPING_SHARE)
        ):
            yield f"{opening}, but {declared:.2%} is declared.{cause * (measured < declared)}"
    elif asked and measured < _DAMPING_SHARE[0] * asked:
        yield f"{opening}, but the script's commands ask for {asked:.2%}.{cause}"
    elif not _is_within(measured, _USUAL_DAMPING):
        yield f"{opening}. If this is right, state script.damping_ratio."


def _damping_asked_for(found: Survey) -> float | None:
    """In the first mode, had the script's largest factors acted on the whole model."""
    recording: Recording = found.model.recording
    frequency, of_mass, of_stiffness = 2 * math.pi / _first_period(found), 0.0, 0.0
    for call in recording.calls:
        if call[0] == "rayleigh" or (call[0] == "region" and "-rayleigh" in call):
            start = 1 if call[0] == "rayleigh" else call.index("-rayleigh") + 1
            mass, *stiffness = map(float, call[start : start + 4])
            of_mass, of_stiffness = max(of_mass, mass), max(of_stiffness, sum(stiffness))
    modal = float((recording.last("modalDamping") or (0.0,))[0])
    return modal + of_mass / (2 * frequency) + of_stiffness * frequency / 2 or None
