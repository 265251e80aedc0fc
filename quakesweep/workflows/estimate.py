"""What a study will cost, without designing or analysing anything."""

import random
from dataclasses import dataclass, replace

from quakesweep.assessment.settings import GROUP
from quakesweep.engine import PushoverSettings
from quakesweep.records import RecordSettings, Suite, load_suite
from quakesweep.study_file import CaseSettings, StudyPlan
from quakesweep.study_file.tables.qfactor import QFactorSettings
from quakesweep.workflows import ida
from quakesweep.workflows.trial_plans import at_values, refusal, whole_trial_mode

# The cost model, in CPU seconds. A frame's size is its number of beam-column joints.
DESIGN_PER_JOINT = 0.02
PUSHOVER_PER_JOINT_AND_STEP = 4e-5
HISTORY_PER_JOINT_AND_STEP = 1e-5
FAST_STEPS_PER_SECOND_OF_RECORD = 35.0

_MOST_CASES_COSTED = 400

# A usual search for q: its trials, and its runs as a number of trials in the mode p695. Some are
# of all archetypes, and the others of the weakest group.
_TRIALS = 8
_OF_ALL, _OF_WEAKEST_GROUP, _OF_EXHAUSTIVE_TRIAL = 2.0, 7.0, 1.5


@dataclass(frozen=True)
class Estimate:
    """The work of a study that starts from nothing. Equal frames share runs, and so cost less."""

    cases: int
    pushovers: int
    runs: int
    """Time histories. The searches adapt to each frame, so their number is not exact."""
    core_hours: float
    search: "Estimate | None" = None
    """The work of the whole search for q, if the study has `[qfactor]` or `[archetype_space]`."""


def estimate(plan: StudyPlan) -> Estimate:
    """Of `run`, with that of `qfactor` where the study is made for it."""
    is_for_q = (plan.qfactor or plan.archetype_space) and not refusal(plan)
    return replace(_of_cases(plan), search=_of_search(plan) if is_for_q else None)


def _of_search(plan: StudyPlan) -> Estimate:
    settings, count = plan.qfactor or QFactorSettings(), len(plan.cases)
    steps, designs = len(settings.grid), len(settings.first_designs(count))
    trial = at_values(plan, settings.grid[:1])
    whole, unshaken = _of_cases(trial), _of_cases(trial, with_ida=False)
    trials = steps if settings.exhaustive else min(steps, _TRIALS)
    designs = min(designs + trials, max(designs, steps))
    share = float(trials)
    if whole_trial_mode(plan) is None:
        # In trials of the mode p695, which is the one that `at_values` has set.
        groups = len(set(plan.coordinates[GROUP].values)) if GROUP in plan.coordinates else 1
        of_weakest = _OF_WEAKEST_GROUP * min(trials / _TRIALS, 1) / groups
        share = _OF_EXHAUSTIVE_TRIAL * steps if settings.exhaustive else _OF_ALL + of_weakest
    hours = designs * unshaken.core_hours + share * (whole.core_hours - unshaken.core_hours)
    return Estimate(count, designs * count, round(share * whole.runs), hours)


def _of_cases(plan: StudyPlan, with_ida: bool = True) -> Estimate:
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
        design = DESIGN_PER_JOINT * case.inputs.system.design_cost
        seconds += joints * (design + patterns * steps * PUSHOVER_PER_JOINT_AND_STEP)
        if case.ida and with_ida:
            if case.records not in suites:
                suites[case.records] = load_suite(case.records, plan.folder, case.inputs.site)
            suite = suites[case.records]
            histories = ida.expected_runs(case.ida, len(suite.records))
            runs += histories
            step = HISTORY_PER_JOINT_AND_STEP * case.inputs.system.step_cost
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
