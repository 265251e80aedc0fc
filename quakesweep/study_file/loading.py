"""`load_study`: reads a study and checks all of it before any work starts."""

import copy
import itertools
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from quakesweep import devices, files
from quakesweep.assessment import check_group_axes
from quakesweep.assessment.settings import SAMPLES
from quakesweep.errors import InputError, suggest
from quakesweep.records import RecordSettings, load_suite
from quakesweep.settings import Table
from quakesweep.study_file import naming, schema
from quakesweep.study_file.cases import Cases, check_cases
from quakesweep.study_file.digest import study_digest
from quakesweep.study_file.plan import Coordinate, StudyPlan
from quakesweep.study_file.problems import Problems, explain, shown
from quakesweep.study_file.ranges import with_checked_ranges
from quakesweep.study_file.space import read_space
from quakesweep.study_file.spelling import Values, known_keys, nest, plain, respell
from quakesweep.study_file.sweep import Axis, read_sweep, sampled_keys
from quakesweep.study_file.tables.cluster import ClusterSettings

_LONGEST_NAME = 200
_DISPERSION = "p695.modelling_dispersion"


def load_study(
    source: str | os.PathLike[str] | Mapping[str, Any], folder: str | os.PathLike[str] | None = None
) -> StudyPlan:
    """Read a study file, or its tables as a dict. One InputError lists all that is wrong.

    Paths in the study are relative to `folder`: by default the file's own, or the current one.
    """
    if isinstance(source, Mapping):
        here = Path(folder or ".").absolute()
        return _load(copy.deepcopy(dict(source)), "study", "", here, Problems("study"))
    path = Path(source).expanduser()
    here = Path(folder or path.parent).absolute()
    return _load(files.read_toml(path), path.stem, files.read_text(path), here, Problems(str(path)))


def changed_cluster(cluster: ClusterSettings, changes: Mapping[str, Any]) -> ClusterSettings:
    """`cluster` with some keys changed. Naming another kind drops the keys of the old one."""
    problems = Problems("options")
    given = known_keys({"cluster": changes}, problems)
    new = nest({k: respell(k, v, problems) for k, v in given.items()}).get("cluster", {})
    old = cluster.model_dump(exclude_unset=True)
    if new.get("kind", cluster.kind) != cluster.kind:
        old = {key: value for key, value in old.items() if key.startswith(("timeout", "tls_"))}
    changed: ClusterSettings = _study_table("cluster", {"cluster": old | new}, problems)
    problems.raise_if_any()
    return changed


def _load(raw: dict[str, Any], name: str, text: str, folder: Path, problems: Problems) -> StudyPlan:
    tables = _top_level(raw, problems)
    name = tables.setdefault("name", name)
    given = {table: keys for table, keys in tables.items() if table not in ("name", "sweep")}
    _load_devices(given, folder, problems)
    base = {k: respell(k, v, problems) for k, v in known_keys(given, problems).items()}
    axes = read_sweep(tables.get("sweep", {}), folder, problems)
    space = None
    if "archetype_space" in given:
        settings = _study_table("archetype_space", nest(base), problems)
        space = settings and read_space(settings, base, axes, problems)
    if space:
        base = space.defaults | base
        # Listed cases stay the first axis.
        axes.insert(sum(not axis.key for axis in axes), space.axis)
    swept = [key for axis in axes for key in axis.keys]
    _check_nesting([*base, *swept], problems)
    analyses = {key.partition(".")[0] for key in [*given, *swept]} & set(schema.ANALYSES)
    if "p695" in analyses:
        analyses.add("ida")

    names = naming.cube_names(swept)
    dimensions, coordinates = _layout(axes, names, base)
    cases = Cases(name, base, axes, dimensions, analyses, folder)
    notices = [*(space.notices if space else ()), *check_cases(cases, problems)]
    whole = {
        table: _study_table(table, nest(base), problems)
        for table in schema.STUDY_TABLES
        if table in analyses or table not in schema.ANALYSES
    }
    sampled = sampled_keys(tables.get("sweep", {}))
    if not sampled and base.get(_DISPERSION) == SAMPLES:
        problems.add(_DISPERSION, "The study has no samples. Add [sweep.sample], or give a number.")
    if whole["sensitivity"]:
        whole["sensitivity"] = with_checked_ranges(whole["sensitivity"], cases, problems)
    if "ida" in analyses:
        notices += _check_records(cases, folder, problems)
    elif "records" in given:
        notices.append("[records] is not used, since the study has no [ida] or [p695].")
    if "p695" in analyses:
        _check_groups(cases, [*dimensions, *coordinates], problems)
    problems.raise_if_any()
    if "archetype_space" in given and not space:
        problems.add(
            "[archetype_space]", "Its sites and heights do not go with [site] and [frame]."
        )
        problems.raise_if_any()

    coordinates |= _with_defaults(cases, names)
    return StudyPlan(
        name=name,
        folder=folder,
        text=text,
        tables=tables,
        resolved=_resolved(cases),
        dimensions=dimensions,
        coordinates=coordinates,
        keys={name: key for key, name in names.items()},
        cases=cases,
        sampled=sampled,
        digest=study_digest(base, axes, analyses, folder),
        notices=tuple(notices),
        **whole,
    )


def _top_level(raw: Mapping[str, Any], problems: Problems) -> dict[str, Any]:
    known = ("name", "sweep", *schema.TABLES)
    tables: dict[str, Any] = {}
    for written, value in raw.items():
        name = plain(written)
        if name in tables:
            problems.add(written, "This is given twice. Join the two.")
        elif name == "name":
            if isinstance(value, str) and value.isprintable() and 0 < len(value) <= _LONGEST_NAME:
                tables[name] = value
            else:
                problems.add(written, f"Give one short line of text in quotes, not {shown(value)}.")
        elif name in known and not isinstance(value, Mapping):
            problems.add(written, f"This is a table: put its keys under one [{name}] heading.")
        elif name not in known and isinstance(value, Mapping):
            problems.add(f"[{written}]", f"Unknown table. {suggest(name, known)}")
        else:
            tables[name] = value
    return tables


def _load_devices(tables: Mapping[str, Any], folder: Path, problems: Problems) -> None:
    """A user's device adds keys to the schema, so nothing else can be checked without it."""
    for name in schema.DEVICE_TABLES:
        for key, value in tables.get(name, {}).items():
            if plain(key) == "file" and isinstance(value, str):
                try:
                    devices.load_file(files.resolve(value, folder))
                except InputError as error:
                    problems.add(f"{name}.file", str(error))
                    problems.raise_if_any()


def _check_nesting(keys: Sequence[str], problems: Problems) -> None:
    """`frame.steel = "S355"` and `frame.steel.fy_mpa`: one would silently replace the other."""
    for key in keys:
        if (parent := key.rpartition(".")[0]) in keys:
            problems.add(key, f"This replaces {parent}, which is given too. Remove one.")


def _study_table(name: str, tables: Mapping[str, Any], problems: Problems) -> Any:
    try:
        return schema.STUDY_TABLES[name].model_validate(tables.get(name, {}))
    except ValidationError as error:
        for key, message in explain(error, name):
            problems.add(key, message)
        return None


def _layout(
    axes: Sequence[Axis], names: Mapping[str, str], base: Values
) -> tuple[dict[str, tuple[naming.Label, ...]], dict[str, Coordinate]]:
    dimensions: dict[str, tuple[naming.Label, ...]] = {}
    coordinates: dict[str, Coordinate] = {}
    for axis in axes:
        columns = {
            key: naming.labels([row.get(key, base.get(key)) for row in axis.rows])
            for key in axis.keys
        }
        dimension = names[axis.key] if axis.key else axis.dimension
        dimensions[dimension] = columns.pop(axis.key) if axis.key else tuple(axis.names)
        coordinates |= {names[key]: Coordinate(dimension, row) for key, row in columns.items()}
        coordinates |= {name: Coordinate(dimension, tuple(v)) for name, v in axis.labels.items()}
    return dimensions, coordinates


def _with_defaults(cases: Cases, names: Mapping[str, str]) -> dict[str, Coordinate]:
    """The coordinates of listed cases that leave keys out, filled with the values in force."""
    filled, stride = {}, len(cases)
    for axis in itertools.takewhile(lambda axis: not axis.key, cases.axes):
        rows, keys = [cases.base | row for row in axis.rows], axis.keys
        stride //= len(rows)
        for number, row in enumerate(rows):
            if missing := [key for key in keys if key not in row]:
                # With other axes a default may differ from case to case, as a preset's do.
                ends = (number * stride, (number + 1) * stride - 1)
                first, last = (cases[n].settings for n in ends)
                row |= {k: first.value(k) for k in missing if first.value(k) == last.value(k)}
        for key in keys:
            values = naming.labels([row.get(key) for row in rows])
            filled[names[key]] = Coordinate(axis.dimension, values)
    return filled


def _check_records(cases: Cases, folder: Path, problems: Problems) -> list[str]:
    """Read each suite now, so that a missing or unreadable file stops the study at once."""
    read: set[RecordSettings] = set()
    notices: list[str] = []
    for steps in cases.variants(["records"]):
        tables = cases.tables(steps)
        try:
            settings = cases.run_table("records", tables)
            site = cases[0].settings.inputs.site
        except (ValidationError, InputError):
            continue  # reported already
        if settings not in read and not problems.is_full:
            read.add(settings)
            try:
                notices += load_suite(settings, folder, site).notices
            except InputError as error:
                for line in str(error).splitlines():
                    problems.add("records", line, cases.label(steps))
    return list(dict.fromkeys(notices))


def _check_groups(cases: Cases, names: Sequence[str], problems: Problems) -> None:
    try:
        check_group_axes(cases.run_table("p695", cases.tables({})), names)
    except ValidationError:
        pass  # reported already
    except InputError as error:
        problems.add("", str(error))


def _resolved(cases: Cases) -> dict[str, Any]:
    first = cases[0].settings
    tables: dict[str, Table | None] = {name: getattr(first, name) for name in schema.RUN_TABLES}
    return {
        "name": cases.name,
        **first.inputs.model_dump(mode="json"),
        **{name: table.model_dump(mode="json") for name, table in tables.items() if table},
        "sweep": {
            key: [row.get(key) for row in axis.rows] for axis in cases.axes for key in axis.keys
        },
    }
