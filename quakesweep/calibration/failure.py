"""How each test ended, and the limits and the fatigue life that follow from that."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from quakesweep.calibration.history import History
from quakesweep.engine.breakage import fatigue_damage
from quakesweep.engine.results import Array

FailureRule: TypeAlias = Literal["auto", "end", "none"]

# A test has failed once it has lost a fifth of its strength, as is customary.
_FAILED = 0.8
# A fracture takes half of the force at once, from a test that had this share of its peak left.
_FRACTURED, _STILL_STRONG = 0.5, 0.4
# Where the test goes on for cycles, only a fall to this share is a fracture. Buckling leaves more.
_NOTHING_LEFT = 0.1
# Within this share of the range of deformation.
_SUDDEN = 0.12
# Fatigue tests tell their exponent only if their lives differ by this factor.
_LEAST_SPREAD = 3.0
_EXPONENTS = np.linspace(0.2, 1.0, 81)


class Ending(NamedTuple):
    kind: Literal["fractured", "lost strength", "never failed"]
    row: int
    """The last before a fracture, or else the last of all."""
    faded_at: float | None = None
    """The deformation beyond which it had lost a fifth of its strength, before any fracture."""


def ending(history: History, rule: FailureRule = "auto") -> Ending:
    last = len(history.force) - 1
    if rule == "none":
        return Ending("never failed", last)
    rows = [row for sense in (1, -1) if (row := _fracture(history, sense))] + [last] * (
        rule == "end"
    )
    sound = history.until(min(rows, default=last))
    faded = min(filter(None, (_faded_at(sound, s) for s in _strong_senses(sound))), default=None)
    if rows:
        return Ending("fractured", min(rows), faded)
    return Ending("lost strength" if faded else "never failed", last, faded)


def _strong_senses(history: History) -> list[int]:
    """A sense that is far weaker than the other buckles, which is no failure."""
    return [sense for sense in (1, -1) if (sense * history.force).max() > 0.75 * history.peak]


def _strokes(history: History, sense: int) -> list[tuple[int, int]]:
    path = sense * history.deformation
    return [(start, end) for start, end in history.half_cycles if path[end] > path[start]]


def _faded_at(history: History, sense: int) -> float | None:
    """How far it had gone with its strength, if the last of its farthest tips lacks it."""
    path, force = sense * history.deformation, sense * history.force
    tips = np.array([end for _, end in _strokes(history, sense)])
    # The force may start to fall a row or two before the deformation turns.
    at_tips = np.array([force[max(tip - 2, 0) : tip + 1].max() for tip in tips])
    top = at_tips.argmax()
    # Smaller cycles carry less, even in a sound specimen.
    as_far = path[tips] >= np.maximum.accumulate(path[tips]) - 0.05 * np.ptp(path)
    if at_tips[as_far][-1] >= _FAILED * at_tips[top]:
        return None
    return float(path[force >= _FAILED * at_tips[top]].max())


def _fracture(history: History, sense: int) -> int | None:
    """The last sound row before the force in this sense falls at once, and for good."""
    path, force = sense * history.deformation, sense * history.force
    to_come, span = np.maximum.accumulate(force[::-1])[::-1], np.ptp(path)
    strokes = _strokes(history, sense)
    for number, (start, end) in enumerate(strokes):
        top, later = start + int(force[start : end + 1].argmax()), strokes[number + 1 :]
        if force[top] < _STILL_STRONG * history.peak:
            continue
        level = (_NOTHING_LEFT if len(later) > 1 else _FRACTURED) * force[top]
        fallen = top + np.flatnonzero(to_come[top : end + 1] < level)
        if len(fallen):
            sound = top + int(np.flatnonzero(force[top : fallen[0]] > _FAILED * force[top])[-1])
            if path[fallen[0]] - path[sound] < _SUDDEN * span:
                return sound
        # It may break on the way back, and then find no force where it had this one.
        returns = any(path[tip] >= path[top] - 0.02 * span for _, tip in later)
        if returns and force[end] > level > to_come[later[0][0]]:
            return end + int(force[end : later[0][0] + 1].argmin())
    return None


def fatigue_life(
    paths: Sequence[Array], broke: Sequence[bool], assumed_exponent: float
) -> tuple[float, float | None]:
    """The range that breaks it in one cycle, by Miner's rule; and the exponent, if tests give it.

    A path that did not break counts only where it shows a longer life than those that did.
    """
    failed = np.array(broke)

    def ranges(exponent: float) -> Array:
        """The logarithms, of the paths that count."""
        own = exponent * np.log([fatigue_damage(path, 1.0, exponent) for path in paths])
        counted = own[failed].tolist()
        for survived in sorted(own[~failed], reverse=True):
            counted += [survived] * bool(survived > np.mean(counted))
        return np.array(counted)

    cycles = np.array([fatigue_damage(path, np.ptp(path), assumed_exponent) for path in paths])
    exponent = assumed_exponent
    if cycles.max() >= _LEAST_SPREAD * cycles[failed].min():
        # Of the exponents that suit the tests equally, the nearest to the assumed one.
        exponent = min(_EXPONENTS, key=lambda e: (ranges(e).std(), abs(e - assumed_exponent)))
    is_fitted = not np.isclose(exponent, assumed_exponent)
    return float(np.exp(ranges(exponent).mean())), float(exponent) if is_fitted else None
