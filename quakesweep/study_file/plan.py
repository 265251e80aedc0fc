"""A study file once it is read and checked: its cases, and where each sits in the cube."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from quakesweep.archetypes import FrameInputs
from quakesweep.assessment import P695Settings
from quakesweep.engine import CollapseSettings, PushoverSettings, SolverSettings
from quakesweep.records import RecordSettings
from quakesweep.settings import Assumption, assumptions
from quakesweep.study_file.naming import Label, positions
from quakesweep.study_file.tables.archetype_space import SpaceSettings
from quakesweep.study_file.tables.cluster import ClusterSettings
from quakesweep.study_file.tables.ida import IdaSettings
from quakesweep.study_file.tables.qfactor import QFactorSettings
from quakesweep.study_file.tables.sensitivity import SensitivitySettings


@dataclass(frozen=True)
class CaseSettings:
    """Every table of one case. An analysis that the study does not ask for is None.

    The schema reads its tables from here and from `StudyPlan`: a new field is a new table.
    """

    inputs: FrameInputs
    records: RecordSettings
    solver: SolverSettings
    collapse: CollapseSettings
    pushover: PushoverSettings | None = None
    ida: IdaSettings | None = None
    p695: P695Settings | None = None

    def value(self, key: str) -> Any:
        """What is in force for a dotted key, a list of one as its item; None if nothing is."""
        table, *path = key.split(".")
        found = getattr(self.inputs, table, None) or getattr(self, table, None)
        for name in path:
            found = found.get(name) if isinstance(found, dict) else getattr(found, name, None)
        return found[0] if isinstance(found, tuple) and len(found) == 1 else found

    def assumptions(self) -> Iterator[Assumption]:
        """The assumed and recalled defaults in force, named by their keys in the study file."""
        yield from self.inputs.assumptions()
        for name in (part.name for part in fields(self)):
            table = getattr(self, name)
            in_use = self.ida is not None or name not in ("records", "collapse")
            if name != "inputs" and table is not None and in_use:
                yield from assumptions(table, f"{name}.")


@dataclass(frozen=True)
class Case:
    """One point of the sweep. `index` has one entry for each of the plan's dimensions."""

    index: tuple[int, ...]
    label: str
    settings: CaseSettings


@dataclass(frozen=True)
class Coordinate:
    """A parameter that varies along a dimension named after something else."""

    dimension: str
    values: tuple[Label, ...]


@dataclass(frozen=True)
class StudyPlan:
    """A checked study. `cases` builds each case when asked, the last dimension varying fastest."""

    name: str
    folder: Path  # what the study's paths are relative to
    text: str  # the file as written; empty for a study given as a dict
    tables: Mapping[str, Any]  # the file as data, which `load_study` takes back
    resolved: Mapping[str, Any]  # JSON data: the first case with every default, and the sweep
    cluster: ClusterSettings
    dimensions: Mapping[str, tuple[Label, ...]]  # labels are distinct and of one type
    coordinates: Mapping[str, Coordinate]
    keys: Mapping[str, str]  # dimension or coordinate -> its key, as "storeys": "frame.storeys"
    cases: Sequence[Case]
    sampled: tuple[str, ...] = field(default=(), kw_only=True)  # the keys of [sweep.sample]
    digest: str = field(default="", kw_only=True)  # of the user's study, also in a derived plan
    sensitivity: SensitivitySettings = field(default=SensitivitySettings(), kw_only=True)
    qfactor: QFactorSettings | None = None
    notices: tuple[str, ...] = ()
    archetype_space: SpaceSettings | None = None

    @property
    def shape(self) -> tuple[int, ...]:
        """The length of each dimension; empty for a study of one case."""
        return tuple(len(labels) for labels in self.dimensions.values())

    def select(self, labels: Mapping[str, object]) -> Iterator[Case]:
        """The cases that have the given label along each given dimension."""
        wanted = positions(labels, self.dimensions)
        for number, index in enumerate(itertools.product(*map(range, self.shape))):
            if wanted.items() <= dict(zip(self.dimensions, index, strict=True)).items():
                yield self.cases[number]
