"""From the file's values and the sweep's axes to the settings of every case."""

import itertools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, overload

from pydantic import ValidationError

from quakesweep import archetypes, devices
from quakesweep.errors import InputError
from quakesweep.study_file import naming, schema
from quakesweep.study_file.plan import Case, CaseSettings
from quakesweep.study_file.problems import Problems, explain
from quakesweep.study_file.spelling import Values, nest
from quakesweep.study_file.sweep import Axis


@dataclass(frozen=True, eq=False)
class Cases(Sequence[Case]):
    """The cases of a study, each built when it is asked for."""

    name: str
    base: Values
    axes: Sequence[Axis]
    dimensions: Mapping[str, tuple[naming.Label, ...]]
    analyses: Collection[str]
    folder: Path

    def __len__(self) -> int:
        return math.prod(len(axis.rows) for axis in self.axes)

    @overload
    def __getitem__(self, position: int) -> Case: ...
    @overload
    def __getitem__(self, position: slice) -> list[Case]: ...
    def __getitem__(self, position: int | slice) -> Case | list[Case]:
        if isinstance(position, slice):
            return [self[one] for one in range(len(self))[position]]
        rest, steps = range(len(self))[position], {}
        for number in reversed(range(len(self.axes))):
            rest, steps[number] = divmod(rest, len(self.axes[number].rows))
        steps = dict(sorted(steps.items()))
        tables = self.tables(steps)
        settings = CaseSettings(
            self.inputs(frame_tables(tables)[0]),
            **{name: self.run_table(name, tables) for name in schema.RUN_TABLES},
        )
        return Case(tuple(steps.values()), self.label(steps) or self.name, settings)

    def changed(self, case: Case, changes: Values) -> CaseSettings:
        """One of these cases with some keys set anew. An InputError says why it cannot be."""
        values = self._values(dict(enumerate(case.index))) | changes
        alone, problems = replace(self, base=values, axes=(), dimensions={}), Problems("")
        try:
            return alone[0].settings
        except (ValidationError, InputError):
            check_cases(alone, problems)
            raise InputError(" ".join(problems.messages)) from None

    def tables(self, steps: Mapping[int, int]) -> dict[str, Any]:
        """The file's tables at the given step of each given axis."""
        return nest(self._values(steps))

    def _values(self, steps: Mapping[int, int]) -> Values:
        values = dict(self.base)
        for number, step in steps.items():
            values |= self.axes[number].rows[step]
        return values

    def inputs(self, frame: Mapping[str, Any]) -> archetypes.FrameInputs:
        return archetypes.FrameInputs.model_validate(frame, context={"folder": self.folder})

    def run_table(self, name: str, tables: Mapping[str, Any]) -> Any:
        if name in schema.ANALYSES and name not in self.analyses:
            return None
        return schema.RUN_TABLES[name].model_validate(tables.get(name, {}))

    def label(self, steps: Mapping[int, int]) -> str:
        dimensions = list(self.dimensions.items())
        return naming.case_label({dimensions[n][0]: dimensions[n][1][s] for n, s in steps.items()})

    def variants(self, tables: Collection[str]) -> Iterator[dict[int, int]]:
        """Every combination of steps along the axes that touch `tables`."""
        steps = {
            number: range(len(axis.rows))
            for number, axis in enumerate(self.axes)
            if any(key.partition(".")[0] in tables for key in axis.keys)
        }
        for combination in itertools.product(*steps.values()):
            yield dict(zip(steps, combination, strict=True))


def frame_tables(tables: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, str]]:
    """The tables for `FrameInputs`, and the keys left out because the case's device lacks them.

    So `device.type` can be swept together with inputs that only some of the devices have.
    """
    given = {name: tables[name] for name in schema.FRAME_TABLES if name in tables}
    frame = archetypes.expand_preset({"frame": {}, **given})
    left_out: dict[str, str] = {}
    for name in filter(frame.__contains__, schema.DEVICE_TABLES):
        kind = str(frame[name].get("type", devices.CONVENTIONAL))
        if device := devices.catalogue().get(kind):
            inputs = device.model_fields
            left_out |= {f"{name}.{key}": kind for key in frame[name] if key not in inputs}
            frame[name] = {key: value for key, value in frame[name].items() if key in inputs}
    return frame, left_out


def check_cases(cases: Cases, problems: Problems) -> list[str]:
    """Report what is wrong with any case, and return notices of what is only odd."""
    notices = _check_frames(cases, problems)
    for name in schema.RUN_TABLES:
        for steps in cases.variants([name]):
            try:
                cases.run_table(name, cases.tables(steps))
            except ValidationError as error:
                for key, message in explain(error, name):
                    problems.add(key, message, cases.label(steps))
            if problems.is_full:
                break
    return notices


def _check_frames(cases: Cases, problems: Problems) -> list[str]:
    used: set[str] = set()
    given: set[str] = set()
    read: set[str] = set()
    lacking: dict[str, set[str]] = {}
    for steps in cases.variants(schema.FRAME_TABLES):
        try:
            frame, left_out = frame_tables(tables := cases.tables(steps))
            used.update(f"{n}.{key}" for n in schema.DEVICE_TABLES for key in frame.get(n, ()))
            for key, kind in left_out.items():
                lacking.setdefault(key, set()).add(kind)
            unused = cases.inputs(frame).unused_tables()
            read |= frame.keys() - unused
            given |= unused & tables.keys()  # a preset's own tables are not the user's fault
        except ValidationError as error:
            for key, message in explain(error):
                problems.add(key, message, cases.label(steps))
        except InputError as error:
            problems.add("frame.preset", str(error), cases.label(steps))
        if problems.is_full:
            return []

    for name in sorted(given - read):
        problems.add(f"[{name}]", "No archetype of this study reads this table. Remove it.")
    notices = []
    for key, kinds in lacking.items():
        names = " or ".join(map(repr, sorted(kinds)))
        if key in used:
            notices.append(f"{key} is no input of {names}, so it does not change those cases.")
        else:
            problems.add(key, f"This is no input of the device {names}. {_cure(key)}")
    return notices


def _cure(key: str) -> str:
    table, _, name = key.partition(".")
    catalogue = devices.catalogue()
    owners = [kind for kind, device in catalogue.items() if name in device.model_fields]
    return f"Remove it, or set {table}.type to {' or '.join(map(repr, owners))}."
