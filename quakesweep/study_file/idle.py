"""Swept keys that change nothing, so that a study tests less than its author thinks."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import product
from typing import Any

from quakesweep.archetypes import DesignedFrame
from quakesweep.study_file.plan import StudyPlan
from quakesweep.study_file.schema import FRAME_TABLES

Columns = Mapping[str, tuple[str, Sequence[Any]]]
"""For each swept key, its dimension and its values along that."""


def alike_but_for(names: Collection[str], values: Mapping[str, Sequence[Any]]) -> list[list[int]]:
    """The sets of cases that differ in nothing but `names`. `values` are of every case."""
    alike = defaultdict(list)
    for case, row in enumerate(zip(*values.values(), strict=True)):
        others = (str(value) for name, value in zip(values, row, strict=True) if name not in names)
        alike[tuple(others)].append(case)
    return list(alike.values())


def idle_keys(
    sizes: Mapping[str, int],
    columns: Columns,
    models: Sequence[object],
    have_same_results: Callable[[int, int], bool] = lambda *_: True,
) -> Iterator[list[str]]:
    """Each key, or all keys of one axis, whose values all give the same model and results.

    `models` has one entry for each case. An empty one, as of a case that failed, proves nothing.
    """
    steps = list(product(*map(range, sizes.values())))
    values = {
        key: [labels[step[list(sizes).index(dimension)]] for step in steps]
        for key, (dimension, labels) in columns.items()
    }

    def is_idle(keys: list[str]) -> bool:
        compared = False
        for cases in alike_but_for(keys, values):
            if len({str([values[key][case] for key in keys]) for case in cases}) == 1:
                continue
            first, *others = cases
            if any(models[case] != models[first] for case in others):
                return False
            if models[first] and not all(have_same_results(first, case) for case in others):
                return False
            compared |= bool(models[first])
        return compared

    for dimension in sizes:
        keys = [key for key, (own, _) in columns.items() if own == dimension]
        varied = [key for key in keys if len(set(map(str, columns[key][1]))) > 1]
        if len(varied) > 1 and is_idle(varied):
            yield varied
        else:
            yield from ([key] for key in varied if is_idle([key]))


def notice(keys: Sequence[str], unchanged: str) -> str:
    return (
        f"The sweep over {' and '.join(keys)} changes nothing: every value gives the same "
        f"{unchanged}. Check that these frames use what is swept."
    )


def design_outcome(frame: DesignedFrame | None) -> object:
    """All that a design hands on to the analyses and the assessment."""
    if frame is None:
        return None
    failed = [check.name for check in frame.summary.checks if not check.passed]
    numbers = [value for _, value in frame.summary if isinstance(value, float)]
    return frame.model.digest, numbers, failed


def design_notices(plan: StudyPlan, designs: Sequence[object]) -> list[str]:
    """From every case's `design_outcome`. Keys of the site and of analyses may tell in a run."""
    if len(designs) < len(plan.cases):
        return []
    along = {name: (name, labels) for name, labels in plan.dimensions.items()}
    along |= {name: (c.dimension, c.values) for name, c in plan.coordinates.items()}
    columns = {key: along[name] for name, key in plan.keys.items()}
    sizes = dict(zip(plan.dimensions, plan.shape, strict=True))
    return [
        notice(keys, "design and model")
        for keys in idle_keys(sizes, columns, designs)
        if all(key.partition(".")[0] in FRAME_TABLES.keys() - {"site"} for key in keys)
    ]
