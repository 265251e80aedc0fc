"""`Study`: all that the commands do, from Python."""

from __future__ import annotations

import logging
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from quakesweep import archetypes, report, workflows
from quakesweep.errors import AnalysisError, DesignError, InputError
from quakesweep.report.design_tables import design_headline, designs_table
from quakesweep.report.text_table import counted
from quakesweep.study_file import StudyPlan, changed_cluster, load_study
from quakesweep.study_file.idle import design_notices, design_outcome
from quakesweep.workflows.estimate import Estimate, estimate

if TYPE_CHECKING:
    import xarray as xr

    from quakesweep.workflows.exporting import Exported
    from quakesweep.workflows.qfactor import QFactorResult
    from quakesweep.workflows.sensitivity.ranking import Ranking

    Watcher = Callable[[workflows.Progress], None]


@dataclass(frozen=True, repr=False)
class CaseDesign:
    """The frame of one case, or why there is none."""

    label: str
    frame: archetypes.DesignedFrame | None
    message: str = ""

    def __repr__(self) -> str:
        text = (
            design_headline(self.frame.summary) if self.frame else f"Not designed. {self.message}"
        )
        return f"<{self.label}: {text}>"

    def _repr_html_(self) -> str:
        from quakesweep.report.display import card, frame_html

        if self.frame is None:
            return card(self.label, [f"Not designed. {self.message}"])
        return frame_html(self.label, self.frame)


class Designs(tuple[CaseDesign, ...]):
    """The designs of several cases. A notebook shows them side by side."""

    def _repr_html_(self) -> str:
        from quakesweep.report.display import card

        rows = [(c.label, c.frame.summary if c.frame else None, c.message) for c in self]
        return card(counted(len(self), "design"), tables=[designs_table(rows)])


@dataclass(frozen=True, repr=False)
class Study:
    """A study that has been read and checked."""

    definition: StudyPlan

    @classmethod
    def load(
        cls,
        source: str | os.PathLike[str] | Mapping[str, Any],
        folder: str | os.PathLike[str] | None = None,
    ) -> Self:
        """Read a study file, or its tables as a dict. One InputError lists all that is wrong.

        Paths in the study are relative to `folder`: by default the file's own, or the current one.
        """
        return cls(load_study(source, folder))

    def __repr__(self) -> str:
        sizes = dict(zip(self.definition.dimensions, self.definition.shape, strict=True))
        return f"<Study {self.definition.name!r}, sweep {sizes}>"

    def _repr_html_(self) -> str:
        from quakesweep.report.display import card
        from quakesweep.report.plan_tables import axes_table, cost_lines, groups_table

        study = self.definition
        title = f"{study.name}: {counted(len(study.cases), 'case')}"
        tables = [axes_table(study), groups_table(study)]
        return card(title, [*cost_lines(self.plan()), *study.notices], tables)

    def with_cluster(self, **keys: Any) -> Self:
        """The same study with these keys of `[cluster]` changed."""
        cluster = changed_cluster(self.definition.cluster, keys)
        return type(self)(replace(self.definition, cluster=cluster))

    def plan(self) -> Estimate:
        """The cases, runs and core-hours that `run` will take, and `find_q` as `search`."""
        return estimate(self.definition)

    def design(self, **labels: object) -> Designs:
        """Design every case, or those with the given labels, as in `design(storeys=4)`."""
        designs = Designs(self.each_design(**labels))
        outcomes = [design_outcome(design.frame) for design in designs]
        for notice in design_notices(self.definition, outcomes):
            logging.getLogger("quakesweep").warning(notice)
        return designs

    def each_design(self, **labels: object) -> Iterator[CaseDesign]:
        """Like `design`, but one case at a time."""
        for case in self.definition.select(labels):
            try:
                yield CaseDesign(case.label, archetypes.design_frame(case.settings.inputs))
            except (AnalysisError, DesignError, InputError) as error:
                yield CaseDesign(case.label, None, str(error))

    def run(
        self,
        out: str | os.PathLike[str],
        client: Any = None,
        *,
        workers: int | None = None,
        scheduler: str | None = None,
        retry: bool = False,
        progress: bool | Watcher = True,
    ) -> xr.Dataset:
        """Run or resume the study, write `results.nc` and `report.html` to `out`, return the cube.

        A dask `client`, a `scheduler` address or a number of local `workers` overrides
        `[cluster]`. `retry` runs again what crashed or timed out. `progress` shows a bar, or is a
        function to call with each `Progress`.
        """
        with _watching(progress) as watcher:
            cube = workflows.run_study(
                self.definition,
                out,
                client=client,
                workers=workers,
                scheduler=scheduler,
                retry=retry,
                progress=watcher,
            )
        report.write_report(cube, Path(out).expanduser() / report.FILE_NAME, out)
        return cube

    def find_q(
        self,
        out: str | os.PathLike[str],
        client: Any = None,
        *,
        workers: int | None = None,
        scheduler: str | None = None,
        retry: bool = False,
        progress: bool | Watcher = True,
    ) -> QFactorResult:
        """Run or resume the search of `[qfactor]` in `out`. The other arguments are as in `run`."""
        from quakesweep.report.assessment_figures import write_q_figure
        from quakesweep.workflows.qfactor import FIGURE, find_q

        with _watching(progress) as watcher:
            result = find_q(
                self.definition,
                out,
                announce=(lambda line: print(line, file=sys.stderr)) if progress is True else None,
                client=client,
                workers=workers,
                scheduler=scheduler,
                retry=retry,
                progress=watcher,
            )
        folder = Path(out).expanduser()
        write_q_figure(result.findings, folder / FIGURE)
        report.write_report(result.cube, folder / report.FILE_NAME, out)
        return result

    def sensitivity(
        self,
        out: str | os.PathLike[str],
        client: Any = None,
        *,
        workers: int | None = None,
        scheduler: str | None = None,
        retry: bool = False,
        progress: bool | Watcher = True,
    ) -> Ranking:
        """Rank the assumed values by their effect on the ACMR. The arguments are as in `run`.

        It writes `sensitivity.csv` and a chart to `out`, and names the leading values in the report
        and the `qfactor.json` there.
        """
        from quakesweep.report.uncertainty_figures import write_tornado
        from quakesweep.study_file.tables.sensitivity import CHART
        from quakesweep.workflows.sensitivity.study import rank_assumptions

        with _watching(progress) as watcher:
            ranking = rank_assumptions(
                self.definition,
                out,
                announce=partial(print, file=sys.stderr) if progress is True else None,
                client=client,
                workers=workers,
                scheduler=scheduler,
                retry=retry,
                progress=watcher,
            )
        folder = Path(out).expanduser()
        write_tornado(ranking, folder / CHART)
        with workflows.open_results(folder) as cube:
            report.write_report(cube, folder / report.FILE_NAME, folder)
        return ranking

    def export(
        self, out: str | os.PathLike[str], /, *, force: bool = False, **labels: object
    ) -> list[Exported]:
        """Write a stand-alone OpenSeesPy script for every case, or for those with these labels.

        A file in `out` that differs from its new version is replaced only with `force`.
        """
        from quakesweep.workflows.exporting import export_study

        return list(export_study(self.definition, Path(out).expanduser(), labels, force=force))


def _watching(progress: bool | Watcher) -> AbstractContextManager[Watcher | None]:
    if isinstance(progress, bool):
        return report.progress_bar() if progress else nullcontext()
    return nullcontext(progress)
