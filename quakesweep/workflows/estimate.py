"""What a study will cost, without designing or analysing anything."""

import random
from dataclasses import dataclass

from quakesweep.engine import PushoverSettings
from quakesweep.records import RecordSettings, Suite, load_suite
from quakesweep.workflows import ida
from quakesweep.workflows.study_file import CaseSettings, StudyPlan

# The cost model, in CPU seconds. A frame's size is its number of beam-column joints.
DESIGN_PER_JOINT = 0.02
PUSHOVER_PER_JOINT_AND_STEP = 4e-5
HISTORY_PER_JOINT_AND_STEP = 1e-5
FAST_STEPS_PER_SECOND_OF_RECORD = 35.0

# Other frames are stiffer than a moment frame, so take shorter steps, and have costlier laws.
_HISTORY_FACTORS, _USUAL_FACTOR = {"mrf": 1.0, "rc": 4.0}, 2.3
# A retrofit is sized by pushovers.
_DESIGN_FACTORS = {"rc": 15.0}
_MOST_CASES_COSTED = 400


@dataclass(frozen=True)
class Estimate:
    """The work of a study that starts from nothing. Equal frames share runs, and so cost less."""

    cases: int
    pushovers: int
    runs: int
    """Time histories. The searches adapt to each frame, so their number is not exact."""
    core_hours: float


def estimate(plan: StudyPlan) -> Estimate:
    """Add up the cases, or scale up a seeded sample of them if there are many."""
    count = len(plan.cases)
    positions = random.Random(0).sample(range(count), min(count, _MOST_CASES_COSTED))
    suites: dict[RecordSettings, Suite] = {}
    pushovers = runs = seconds = 0.0
    for position in positions:
        case = plan.cases[position].settings
        frame = case.inputs.frame
        joints = frame.storeys * (len(frame.bays) + 1)
        patterns = _patterns(case)
        steps = (case.pushover or PushoverSettings()).steps
        pushovers += patterns
        design = DESIGN_PER_JOINT * _DESIGN_FACTORS.get(frame.archetype, 1.0)
        seconds += joints * (design + patterns * steps * PUSHOVER_PER_JOINT_AND_STEP)
        if case.ida:
            if case.records not in suites:
                suites[case.records] = load_suite(case.records, plan.folder, case.inputs.site)
            suite = suites[case.records]
            histories = ida.expected_runs(case.ida, len(suite.records))
            runs += histories
            step = HISTORY_PER_JOINT_AND_STEP * _HISTORY_FACTORS.get(frame.archetype, _USUAL_FACTOR)
            seconds += joints * histories * _mean_steps(suite, case) * step
    scale = count / len(positions)
    return Estimate(count, round(scale * pushovers), round(scale * runs), scale * seconds / 3600)


def _patterns(case: CaseSettings) -> int:
    asked = case.pushover.patterns if case.pushover else ()
    return len({*asked, "modal"} if case.ida else asked)


def _mean_steps(suite: Suite, case: CaseSettings) -> float:
    steps = [
        len(record.acceleration)
        * (record.dt * FAST_STEPS_PER_SECOND_OF_RECORD if case.solver.profile == "fast" else 1)
        for record in suite.records
    ]
    return sum(steps) / len(steps)
