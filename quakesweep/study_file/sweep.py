"""The `[sweep]` table: grids, zipped axes, listed cases and samples, all read as axes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from quakesweep.errors import InputError, suggest
from quakesweep.files import limits, resolve
from quakesweep.study_file import naming, schema
from quakesweep.study_file.case_table import read_case_table
from quakesweep.study_file.problems import Problems, explain, shown
from quakesweep.study_file.sampling import Distribution, Sample, draw
from quakesweep.study_file.spelling import Values, known_keys, plain, respell

FORMS = ("zip", "cases", "sample")


@dataclass(frozen=True)
class Axis:
    """One dimension of the sweep. Each row holds the values that one step along it sets."""

    rows: Sequence[Values]
    key: str | None = None  # the key that names it; listed and sampled cases have `names` instead
    names: Sequence[str] = ()
    dimension: str = naming.CASE  # of `names`
    labels: Mapping[str, Sequence[str]] = field(default_factory=dict)  # coordinates without a key

    @property
    def keys(self) -> list[str]:
        return list(dict.fromkeys(key for row in self.rows for key in row))


def sampled_keys(sweep: Mapping[str, Any]) -> tuple[str, ...]:
    """`read_sweep` reports the faults that this passes over."""
    tables = (t for name, t in sweep.items() if plain(name) == "sample" and isinstance(t, Mapping))
    return tuple(key for table in tables for key in known_keys(table, Problems("sweep")))


def read_sweep(sweep: Mapping[str, Any], folder: Path, problems: Problems) -> list[Axis]:
    """The axes, in the order of the cube's dimensions. A faulty one is reported and left out."""
    reader = _Reader(folder, problems)
    axes: list[Axis] = []
    listed: list[Axis] = []
    for name, value in sweep.items():
        match plain(name):
            case "zip":
                axes += reader.zipped(value)
            case "cases":
                listed += reader.listed(value)
            case "sample":
                listed += reader.sampled(value)
            case _:
                axes += reader.grid(name, value)

    count = math.prod(len(axis.rows) for axis in [*listed, *axes])
    if count > limits.CASES:
        problems.add("sweep", _too_many(count))
        return []
    swept: set[str] = set()
    for key in (key for axis in [*listed, *axes] for key in axis.keys):
        if key in swept:
            problems.add(f"sweep: {key}", "This key is swept twice. Remove one.")
        elif key.partition(".")[0] in schema.STUDY_TABLES:
            problems.add(f"sweep: {key}", "This key holds for the whole study. Do not sweep it.")
        swept.add(key)
    return [*_crossed(listed), *axes]


@dataclass(frozen=True)
class _Reader:
    folder: Path
    problems: Problems

    def grid(self, name: str, value: Any) -> Iterator[Axis]:
        if "." not in name and isinstance(value, Mapping) and plain(name) not in schema.TABLES:
            cure = suggest(name, [*FORMS, *schema.TABLES])
            self.problems.add(f"sweep.{name}", f"Unknown table. {cure}")
            return
        for key, values in self._columns({name: value}, "sweep: ").items():
            if _are_distinct(values):
                yield Axis([{key: value} for value in values], key)
            else:
                cure = "Give each once, and put a value that is a list in brackets of its own."
                self.problems.add(f"sweep: {key}", f"A value is repeated. {cure}")

    def zipped(self, groups: Any) -> Iterator[Axis]:
        for group in self._tables("zip", groups):
            columns = self._columns(group, "sweep.zip: ")
            names = [key for key, values in columns.items() if _are_distinct(values)]
            if len({len(values) for values in columns.values()}) > 1:
                lengths = ", ".join(f"{key} has {len(values)}" for key, values in columns.items())
                self.problems.add("sweep.zip", f"Give lists of one length: {lengths}.")
            elif names:
                steps = zip(*columns.values(), strict=True)
                yield Axis([dict(zip(columns, step, strict=True)) for step in steps], names[0])
            elif columns:
                reason = "Every list repeats a value, so none can label the axis."
                self.problems.add("sweep.zip", f"{reason} Use [[sweep.cases]] instead.")

    def listed(self, cases: Any) -> Iterator[Axis]:
        entries: Sequence[Mapping[str, Any]]
        if isinstance(cases, str):
            try:
                entries = read_case_table(resolve(cases, self.folder))
            except InputError as error:
                for line in str(error).splitlines():
                    self.problems.add("sweep.cases", line)
                return
            where = f"{cases}: "
        else:
            entries, where = self._tables("cases", cases), "sweep.cases: "
        rows, names = [], {}
        for number, entry in enumerate(entries, 1):
            given = [value for key, value in entry.items() if plain(key) == naming.CASE]
            name = naming.as_text(given[0]) if given else str(number)
            if name in names:
                self.problems.add(where + "case", f"Two cases are named {shown(name)}. Rename one.")
                continue
            names[name] = number
            rest = {key: value for key, value in entry.items() if plain(key) != naming.CASE}
            values = known_keys(rest, self.problems, where)
            rows.append({k: respell(k, v, self.problems, where) for k, v in values.items()})
        if rows:
            yield Axis(rows, names=list(names))

    def sampled(self, table: Any) -> Iterator[Axis]:
        if not isinstance(table, Mapping):
            self.problems.add("sweep.sample", "Write this as one table, under [sweep.sample].")
            return
        own = {plain(k): value for k, value in table.items() if plain(k) in Sample.model_fields}
        rest = {k: value for k, value in table.items() if plain(k) not in own}
        sources = {
            key: source
            for key, value in known_keys(rest, self.problems, "sweep.sample: ").items()
            if (source := self._source(key, value))
        }
        if not rest:
            self.problems.add(
                "sweep.sample", "Nothing is sampled. Give a key and its distribution."
            )
        try:
            sample = Sample.model_validate(own)
        except ValidationError as error:
            for key, message in explain(error):
                self.problems.add(f"sweep.sample.{key}", message)
            return
        if sample.count > limits.CASES:
            self.problems.add("sweep.sample.count", _too_many(sample.count))
        elif sources:
            steps = zip(*(draw(key, s, sample) for key, s in sources.items()), strict=True)
            rows = [dict(zip(sources, step, strict=True)) for step in steps]
            yield Axis(rows, names=[str(number + 1) for number in range(sample.count)])

    def _source(self, key: str, value: Any) -> Distribution | list[Any] | None:
        where = f"sweep.sample: {key}"
        if isinstance(value, list | tuple) and value:
            return list(respell(key, value, self.problems, "sweep.sample: "))
        if not isinstance(value, Mapping):
            example = '{ distribution = "uniform", low = 1.0, high = 2.0 }'
            self.problems.add(where, f"Give a list of choices, or a table such as {example}.")
            return None
        entries = {plain(k): plain(v) if isinstance(v, str) else v for k, v in value.items()}
        if unknown := [name for name in entries if name not in Distribution.model_fields]:
            cure = suggest(unknown[0], Distribution.model_fields)
            self.problems.add(f"{where}.{unknown[0]}", f"Unknown key. {cure}")
            return None
        try:
            return Distribution.model_validate(entries)
        except ValidationError as error:
            for name, message in explain(error):
                self.problems.add(f"{where}.{name}".rstrip("."), message)
            return None

    def _columns(self, table: Mapping[str, Any], where: str) -> dict[str, list[Any]]:
        columns = {}
        for key, values in known_keys(table, self.problems, where).items():
            if isinstance(values, list | tuple) and values:
                columns[key] = respell(key, values, self.problems, where)
            else:
                self.problems.add(where + key, f"Give a list of values, not {shown(values)}.")
        return columns

    def _tables(self, form: str, value: Any) -> Sequence[Mapping[str, Any]]:
        tables = value if isinstance(value, list | tuple) else [value]
        if value and all(isinstance(table, Mapping) for table in tables):
            return tables
        self.problems.add(f"sweep.{form}", f"Give one or more tables, each under [[sweep.{form}]].")
        return []


def _are_distinct(values: Sequence[Any]) -> bool:
    return len(set(naming.labels(values))) == len(values)


def _crossed(axes: Sequence[Axis]) -> Sequence[Axis]:
    """Listed cases and samples share the `case` dimension: each case meets each sample."""
    if len(axes) < 2:
        return axes
    first, second = axes[0], _crossed(axes[1:])[0]
    rows = [a | b for a in first.rows for b in second.rows]
    return [Axis(rows, names=[f"{a}/{b}" for a in first.names for b in second.names])]


def _too_many(count: int) -> str:
    return f"This gives {count:,} cases; the limit is {limits.CASES:,}. Sweep less, or sample."
