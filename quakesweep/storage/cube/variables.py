"""The raw variables of the cube. `assessment.assess` derives the others."""

from typing import Literal, NamedTuple


class Variable(NamedTuple):
    dimensions: tuple[str, ...]
    """After those of the sweep."""
    units: str
    long_name: str
    kind: Literal["float", "single", "count", "flag", "text"] = "float"


def _text(dimensions: tuple[str, ...], long_name: str) -> Variable:
    return Variable(dimensions, "1", long_name, "text")


_CURVE, _RUN = ("pattern", "step"), ("record", "run")

OF_EVERY_CASE = {
    "case_status": _text((), "done, not-designed, not-analysed or unfinished"),
    "case_message": _text((), "why the case is not done"),
    "design": _text((), "members, devices and checks of the design, as JSON"),
    "assumptions": _text((), "assumed and recalled defaults in force, as JSON"),
    "model_digest": _text((), "hash of the model; equal designs share it"),
    "site_settings": _text((), "[site] as JSON"),
    "hinge_laws": _text((), "model.hinges"),
    "sdc": _text((), "seismic design category; empty for a Eurocode site"),
    "p695_settings": _text((), "[p695] as JSON"),
    "steel_mass": Variable((), "t", "steel mass of the frame"),
    "design_base_shear": Variable((), "kN", "design base shear"),
    "seismic_weight": Variable((), "kN", "seismic weight"),
    "design_q": Variable((), "1", "behaviour factor of the design; NaN for an existing frame"),
    "damping_ratio": Variable((), "1", "fraction of critical damping"),
    "added_damping": Variable((), "1", "fraction of critical that N2 credits to dampers"),
    "code_period": Variable((), "s", "period by the code's formula"),
    "corner_period": Variable((), "s", "end of the site spectrum's plateau"),
    "design_intensity": Variable((), "g", "elastic spectrum of the site at the code period"),
    "mce_intensity": Variable((), "g", "S_MT: MCE spectrum at the code period"),
    "storey_height": Variable(("storey",), "m", "storey height"),
    "floor_mass": Variable(("storey",), "t", "mass of the floor above the storey"),
    "period": Variable(("mode",), "s", "period under gravity, with P-delta"),
    "period_first_order": Variable(("mode",), "s", "period without P-delta"),
    "mode_shape": Variable(("mode", "storey"), "t-0.5", "mode shape at unit modal mass"),
}

OF_PUSHOVERS = {
    "pushover_outcome": _text(("pattern",), "how the pushover ended"),
    "pushover_message": _text(("pattern",), "why the pushover ended so"),
    "pushover_key": _text(("pattern",), "where the store has its hinges' histories"),
    "pushover_critical_component": _text(
        ("pattern", "limit_state"), "the component that reaches its limit first, or comes nearest"
    ),
    "pushover_slip_shear": Variable(("pattern",), "kN", "peak base shear before any joint bears"),
    "pushover_shear": Variable(_CURVE, "kN", "base shear"),
    "pushover_displacement": Variable(_CURVE, "m", "roof displacement"),
    "pushover_drift": Variable((*_CURVE, "storey"), "1", "storey drift ratio", "single"),
    "pushover_demand": Variable(
        (*_CURVE, "limit_state"), "1", "largest demand over its limit", "single"
    ),
}

OF_RUNS = {
    "ida_mode": _text((), "how the intensities were chosen"),
    "ida_scaling": _text((), "whether intensity is that of the set or of each record"),
    "record_set": _text((), "far-field, near-field or user"),
    "solver_settings": _text((), "[solver] as JSON"),
    "collapse_settings": _text((), "[collapse] as JSON"),
    "shortcuts": _text((), "shortcuts that the solver took, as JSON"),
    "intensity_period": Variable((), "s", "period of the intensity measure"),
    "set_intensity": Variable((), "g", "median Sa of the unscaled set at the code period"),
    "in_suite": Variable(("record",), "1", "the record is in the case's set", "flag"),
    "unit_intensity": Variable(("record",), "g", "intensity at a scale factor of one"),
    "scale_factor": Variable(_RUN, "1", "factor on the record"),
    "intensity": Variable(_RUN, "g", "spectral acceleration, 5 % damped"),
    "outcome": _text(_RUN, "how the run ended; empty for an unused slot"),
    "run_message": _text(_RUN, "why the run ended so"),
    "run_ending": _text(_RUN, "what ended a run that collapsed: drift, or a kind of component"),
    "run_first_failure": _text(_RUN, "the first component that failed; empty if none did"),
    "run_first_failure_kind": _text(_RUN, "the kind of that component"),
    "failure_demand": Variable(_RUN, "1", "largest share of its life that a component has used"),
    "critical_component": _text(
        _RUN, "the first component to fail, or else the nearest to near collapse"
    ),
    "tail": Variable(_RUN, "1", "free vibration after the record was asked for", "flag"),
    "steps": Variable(_RUN, "1", "time steps", "count"),
    "retries": Variable(_RUN, "1", "steps that needed the retry ladder", "count"),
    "unbalance": Variable(_RUN, "1", "largest unbalance within a member, over its yield moment"),
    "dissipated_energy": Variable(_RUN, "kN m", "work done on the gauged zones and devices"),
    "device_demand": Variable((*_RUN, "limit_state"), "1", "largest peak demand over its limit"),
    "peak_drift": Variable((*_RUN, "storey"), "1", "peak storey drift ratio"),
    "residual_drift": Variable((*_RUN, "storey"), "1", "residual storey drift ratio"),
    "peak_floor_acceleration": Variable(
        (*_RUN, "storey"), "g", "peak absolute acceleration of the floor above the storey"
    ),
}

OF_SCRIPTS = {
    "time_step": Variable((), "s", "longest step of the time histories"),
    "time_step_change": Variable((), "1", "change in the peak drifts when that step is halved"),
    "time_step_check": _text((), "how that step was checked"),
    "three_d_factor": Variable((), "1", "factor on the CMR of a 3D model"),
    "hides_failures": Variable((), "1", "the study sees no failure short of collapse", "flag"),
}
OF_RESPONSES = {
    "peak_response": Variable(
        (*_RUN, "script_response"), "", "peak magnitude, in the units of script_response_units"
    ),
}

OF_RECORDS = {
    "pair": _text(("record",), "label shared by the components of one recording"),
    "record_digest": _text(("record",), "hash of the accelerogram"),
    "record_dt": Variable(("record",), "s", "time step of the record"),
    "record_npts": Variable(("record",), "1", "samples in the record", "count"),
    "record_acceleration": Variable(
        ("sample",), "g", "the records end to end, at a scale factor of one", "single"
    ),
}
"""These have no sweep dimensions."""

AXES = {
    "storey": "storey, from the ground up",
    "mode": "mode, longest period first",
    "pattern": "lateral load pattern",
    "step": "pushover step; 0 is gravity alone",
    "limit_state": "limit state of EN 1998-3",
    "record": "ground motion",
    "run": "run, by rising intensity",
    "script_response": "response that the script names",
}

_KEY_ENDINGS = {
    "1": ("case", ".q", "storeys", "count", "drift", "friction", "ratio", "factor", "share"),
    "g": (".ag", ".s_alpha", ".s_beta"),
    "m": ("storey_height", "_width", ".bays"),
    "mm": ("_mm",),
    "MPa": ("_mpa",),
    "rad": ("_rotation",),
    "s": ("period",),
}


def units_of_key(key: str) -> str:
    """Of a swept number. Empty where only the key's own description tells."""
    return next((units for units, endings in _KEY_ENDINGS.items() if key.endswith(endings)), "")
