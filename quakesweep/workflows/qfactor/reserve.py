"""What carried the frames of a trial after their first component broke."""

import math
from collections import Counter
from typing import Any, NamedTuple

import xarray as xr

from quakesweep.assessment import brackets, causes
from quakesweep.assessment.case_inputs import flat, from_json, study_values

# The design's kinds of member. Only a "beam" is rigidly joined to its columns.
_BRACING = {"brace", "link", "post", "damper brace"}
_SECOND_SYSTEM = {"brace", "link", "device"}
_NOTABLE_GAIN = 1.05


class Reserve(NamedTuple):
    kind: str
    """Of the component that most often broke first, in runs that went on after it."""
    times: int
    collapses: int
    """Among the lowest collapses of all records and archetypes."""
    carrier: str
    """Read from the design: what is left to resist sway."""
    gain: float = math.nan
    """Measured: the median intensity at collapse over that at first failure, archetypes' mean."""
    endings: str = ""
    """Measured: what ended those collapses."""

    @property
    def sentence(self) -> str:
        opening = f"In {self.times} of {self.collapses} collapses a {self.kind} broke first."
        if self.gain < _NOTABLE_GAIN:
            return (
                f"{opening} Next to nothing carried the frame after that: it collapsed at "
                f"{self.gain:.2f} times the intensity of its first failure "
                f"(ended by {self.endings})."
            )
        measured = (
            f" That bore {self.gain:.2f} times the intensity of the first failure"
            f" (ended by {self.endings})."
        )
        carried = f"After that the frame was carried by {self.carrier}."
        return f"{opening} {carried}{measured * math.isfinite(self.gain)}"


def reserve(frames: xr.Dataset) -> Reserve | None:
    """None where no frame stood on after a component broke, or the runs do not say."""
    if "run_first_failure" not in frames:
        return None
    endings = flat(frames, frames["collapse_ending"])
    kinds = flat(frames, causes.of_lowest_run(frames, "run_first_failure_kind", brackets.COLLAPSE))
    # A run that ends with the kind that broke first had nothing to carry it further.
    outlived = Counter(k for k, ending in zip(kinds, endings, strict=True) if k and k != ending)
    if not outlived:
        return None
    kind, _ = min(outlived.items(), key=lambda item: (-item[1], item[0]))
    members: list[set[str]] = from_json(frames, "design", _member_kinds, set())
    frame_bases = zip(members, study_values(frames, "frame.base"), strict=True)
    carriers = dict.fromkeys(_carrier(kind, *frame) for frame in frame_bases)
    is_known = frames["s_ct_is_resolved"] & frames["s_first_failure_is_resolved"]
    gain = float((frames["s_ct"] / frames["s_first_failure"]).where(is_known).mean())
    ends = causes.tally(ending for k, ending in zip(kinds, endings, strict=True) if k == kind)
    collapses = sum(map(bool, endings))
    return Reserve(kind, kinds.count(kind), collapses, " or ".join(carriers), gain, ends)


def code_limits(frames: xr.Dataset) -> list[str]:
    """The designs' own remarks that their q exceeds what the code or the device allows."""
    notes: list[list[str]] = from_json(frames, "design", lambda d: d.get("notes", []), [])
    return list(dict.fromkeys(n for own in notes for n in own if n.startswith("q = ")))


def _member_kinds(design: dict[str, Any]) -> set[str]:
    return {member["kind"] for member in design.get("members", ())}


def _carrier(broken: str, members: set[str], base: str | None) -> str:
    bases = f" on {base} bases" if base else ""
    if "beam" in members and members & _BRACING and broken in _SECOND_SYSTEM:
        return f"the moment frame of the dual system{bases}, and any {broken}s still whole"
    if "beam" in members or not members:
        return f"the {broken}s still whole and the columns{bases}"
    return (
        f"the bending of its continuous columns{bases}, and any {broken}s still whole: the design "
        "has no moment frame"
    )
