"""The ranking as it lies in a study's folder, and whether it is still that study's."""

import json
import os
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

import xarray as xr

from quakesweep.assessment.case_inputs import flat
from quakesweep.assessment.tables import to_csv
from quakesweep.storage import Folder
from quakesweep.storage.lines import replace_file
from quakesweep.study_file.tables.sensitivity import DATA, TABLE, VALUES_TABLE
from quakesweep.workflows.sensitivity.ranking import Effect, Ranking, Tried

Q_ANSWER = "qfactor.json"
_COMMAND = "`quakesweep sensitivity STUDY --out DIR`, with the folder of these results as DIR,"


class Standing(NamedTuple):
    ranking: Ranking | None
    note: str
    """The leading values, or how to get them."""


def write_ranking(ranking: Ranking, cube: xr.Dataset, folder: Path) -> None:
    """`cube` is that of the study which was varied."""
    replace_file(folder / TABLE, to_csv(ranking.table()).encode())
    replace_file(folder / VALUES_TABLE, to_csv(ranking.values()).encode())
    # Strict JSON has no NaN and no infinity.
    text = json.dumps({"study": _identity(cube), **asdict(ranking)})
    strict = json.loads(text, parse_constant=lambda name: {"number": name})
    replace_file(folder / DATA, json.dumps(strict, indent=1).encode())


def standing_of(cube: xr.Dataset, results: str | os.PathLike[str] | None) -> Standing:
    """What the folder of `results` tells of the values that `cube` rests on."""
    opening = "The results rest on assumed or recalled values."
    try:
        folder = Path(results or "").expanduser()
        path = (folder.parent if folder.is_file() else folder) / DATA
        data = json.loads(path.read_bytes(), object_hook=_number) if results else {}
        then, now = data.pop("study"), _identity(cube)
        is_current = all(set(values) <= set(then[name]) for name, values in now.items())
        data["effects"] = [Effect(**one) for one in data["effects"]]
        data["tried"] = [Tried(**one) for one in data["tried"]]
        ranking = Ranking(**data)
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return Standing(None, f"{opening} {_COMMAND} finds those that matter.")
    if is_current:
        return Standing(ranking, ranking.headline)
    return Standing(
        None,
        f"{opening} The {TABLE} in their folder is of another version of the study. {_COMMAND} "
        "ranks them anew.",
    )


def q_answer(folder: Path) -> dict[str, Any] | None:
    """That of a search for q, unless a later `run` has replaced its trials."""
    path = folder / Q_ANSWER
    try:
        if path.stat().st_mtime < Folder(folder).results.stat().st_mtime:
            return None
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def name_in_q_answer(cube: xr.Dataset, folder: Path) -> None:
    """Put the leading values, or how to get them, into the folder's `qfactor.json`."""
    if (answer := q_answer(folder)) is None:
        return
    ranking, note = standing_of(cube, folder)
    names = ("key", "effect", "value", "value_at_lowest", "value_at_highest", "changes_verdict")
    leading = [
        {name: getattr(one, name) for name in (*names, "case", "basis")}
        | {"effect": one.effect if one.acmr_lowest else None}
        for one in (ranking.leading if ranking else ())
    ]
    answer["sensitivity"] = {"note": note, "leading": leading}
    replace_file(folder / Q_ANSWER, (json.dumps(answer, indent=2) + "\n").encode())


def _identity(cube: xr.Dataset) -> dict[str, list[str]]:
    """The study file alone does not tell of edited records, or of another assessment."""
    found = {"digest": [str(cube.attrs.get("study_digest"))]}
    found["engine"] = [str(cube.attrs.get("engine_revision"))]
    found["records"] = cube["record_digest"].values.ravel().tolist() if "pair" in cube else []
    found["p695"] = sorted(set(flat(cube, cube["p695_settings"])) - {""})
    return found


def _number(entry: dict[str, Any]) -> Any:
    return float(entry["number"]) if entry.keys() == {"number"} else entry
