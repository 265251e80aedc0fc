"""Reading a study's folder, whether it is finished, running or stopped."""

import os
from collections.abc import Mapping
from pathlib import Path

import xarray as xr

from quakesweep.engine import Pushover
from quakesweep.errors import InputError, suggest
from quakesweep.model import Model
from quakesweep.storage import Entry, Folder, Store, Sweep, codec, keys
from quakesweep.storage.cube import build_cube, read_cube
from quakesweep.storage.journal import is_under_way


def open_results(out: str | os.PathLike[str]) -> xr.Dataset:
    """The cube of the study in the folder `out`, or that in a `results.nc`.

    For a study that is running or was stopped, it is built from what is stored so far, and the
    cases that are not through have the `case_status` "unfinished".
    """
    folder = Folder(out)
    if folder.path.is_file():
        return read_cube(folder.path)
    folder.owner()
    if folder.results.exists() and not is_under_way(folder.journal):
        try:
            return read_cube(folder.results)
        except InputError:
            if not folder.journal.exists():
                raise
    # The journal first, so that the store has all that it names.
    sweep = Sweep.read(folder.journal)
    if sweep is None:
        raise InputError(f"{folder.path} holds no results. Give the folder that a study ran in.")
    with Store(folder.analyses) as store:
        return build_cube(sweep, store)


def stored_model(out: str | os.PathLike[str], /, **labels: object) -> Model:
    """The model of one case, chosen as with the cube's `sel`."""
    with open_results(out) as cube:
        key = keys.model(model_digest(select(cube, labels)))
    model = codec.decode_model(stored_entries(out, key)[0])
    if not isinstance(model, Model):
        raise InputError("That case is a script's own model, which has no frame to draw or read.")
    return model


def stored_pushover(
    out: str | os.PathLike[str], /, pattern: str = "modal", **labels: object
) -> Pushover:
    """One case's pushover, with the deformations and forces of all its hinges and devices."""
    with open_results(out) as cube:
        case = select(cube, labels)
        if "pattern" not in case.dims:
            raise InputError("These results hold no pushover. Add [pushover] to the study.")
        case = select(case, {"pattern": pattern})
        if case["pushover_shear"].isnull().all():
            raise InputError(f"That case has no {pattern} pushover curve.")
        key = str(case["pushover_key"].item())
    return codec.decode_pushover(stored_entries(out, key)[0], pattern)


def select(cube: xr.Dataset, labels: Mapping[str, object]) -> xr.Dataset:
    """One case. Labels may be given as text, and those of axes of length one left out."""
    for name, label in labels.items():
        if name not in cube.coords or cube[name].ndim != 1:
            axes = [str(axis) for axis in cube.coords if cube[axis].ndim == 1]
            raise InputError(f"These results have no axis '{name}'. {suggest(name, axes)}")
        known = cube[name].values.tolist()
        places = [place for place, value in enumerate(known) if _is_label(label, value)]
        if not places:
            cure = suggest(str(label), map(str, known))
            raise InputError(f"These results have no {name} '{label}'. {cure}")
        cube = cube.isel({cube[name].dims[0]: places})
    chosen = {cube[name].dims[0] for name in labels} | set(cube["case_status"].dims)
    for axis in sorted(chosen, key=str):
        if cube.sizes[axis] > 1:
            choices = ", ".join(map(str, cube[axis].values[:20]))
            raise InputError(f"Choose one {axis} from: {choices}.")
    return cube.isel(dict.fromkeys(chosen, 0))


def model_digest(case: xr.Dataset) -> str:
    digest = str(case["model_digest"].item())
    if not digest:
        raise InputError(f"That case has no model. {case['case_message'].item()}".strip())
    return digest


def stored_entries(out: str | os.PathLike[str], *wanted: str) -> list[Entry]:
    path = Path(out)
    folder = Folder(path.parent if path.is_file() else path)
    with Store(folder.analyses) as store:
        entries = [entry for key in wanted if (entry := store.get(key))]
    if len(entries) < len(wanted):
        raise InputError(f"{folder.analyses} is missing or damaged. Run the study again.")
    return entries


def _is_label(label: object, value: object) -> bool:
    if label == value or str(label) == str(value):
        return True
    if isinstance(value, bool):
        return str(label).lower() == str(value).lower()
    try:
        return float(str(label)) == value
    except ValueError:
        return False
