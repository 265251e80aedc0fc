"""A study as a folder of stand-alone scripts, with the records that they read."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from quakesweep.archetypes import design_frame
from quakesweep.engine import PushoverSettings
from quakesweep.engine.export import record_text, script_text
from quakesweep.errors import InputError, QuakesweepError
from quakesweep.model import Model
from quakesweep.records import load_suite
from quakesweep.study_file import Case, StudyPlan

_LONGEST_NAME = 100


@dataclass(frozen=True)
class Exported:
    """The script of one case, or why there is none."""

    label: str
    path: Path | None
    message: str = ""


def export_study(
    plan: StudyPlan, out: Path, labels: Mapping[str, object], *, force: bool = False
) -> Iterator[Exported]:
    """A file that differs from what would be written may hold a user's edits: it takes `force`."""
    folder = _Folder(out, force)
    for case in plan.select(labels):
        settings = case.settings
        try:
            if settings.inputs.system.read_files:
                raise InputError("The model is a script already.")
            frame = design_frame(settings.inputs)
            assert isinstance(frame.model, Model)
            known = ("design_base_shear", "code_period", "q")
            text = script_text(
                frame.model,
                study=plan.name,
                case=case.label,
                sections={member.name: member.section for member in frame.summary.members},
                records=folder.add_records(case, plan.folder),
                pushover=settings.pushover or PushoverSettings(),
                collapse=settings.collapse,
                facts=[(key, v) for key, v in frame.summary if key in known and v],
            )
        except _Refused:
            raise
        except QuakesweepError as error:
            yield Exported(case.label, None, str(error))
        else:
            # The prefix keeps a script from hiding a module that it imports, as numpy.py would.
            yield Exported(case.label, out / folder.add("case_", case.label, ".py", text))


class _Refused(InputError):
    pass


class _Folder:
    def __init__(self, path: Path, force: bool) -> None:
        self._path, self._force = path, force
        self._taken: set[str] = set()
        self._records: dict[str, str] = {}

    def add_records(self, case: Case, study_folder: Path) -> dict[str, str]:
        settings = case.settings
        if settings.ida is None:
            return {}
        records = load_suite(settings.records, study_folder, settings.inputs.site).records
        for record in records:
            if record.digest not in self._records:
                name = self.add("records/", record.name, ".txt", record_text(record))
                self._records[record.digest] = name
        return {record.name: self._records[record.digest] for record in records}

    def add(self, prefix: str, label: str, suffix: str, text: str) -> str:
        """Write `text` under a new name, safe in any shell and file system, and return that."""
        stem = re.sub(r"[^A-Za-z0-9.-]+", "_", label.replace("=", "-")).strip("_.-")[:_LONGEST_NAME]
        name, count = f"{prefix}{stem}{suffix}", 1
        while name.lower() in self._taken:
            count += 1
            name = f"{prefix}{stem}_{count}{suffix}"
        self._taken.add(name.lower())
        path, content = self._path / name, text.encode()
        try:
            if not self._force and path.exists() and path.read_bytes() != content:
                cure = "Choose another folder, or replace it with --force."
                raise _Refused(f"{path} exists already, with other content. {cure}")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        except OSError as error:
            raise _Refused(
                f"Cannot write {path}: {error.strerror}. Choose another place."
            ) from None
        return name
