"""The cube as a netCDF-4 file that plain xarray opens."""

import io
import os
from pathlib import Path
from typing import Any

import dask.config
import xarray as xr

from quakesweep.errors import InputError
from quakesweep.storage.lines import replace_file

FORMAT_VERSION = 1
_COMPRESS_FROM = 1000


def write_cube(cube: xr.Dataset, path: str | os.PathLike[str]) -> None:
    """Replace the file at `path` in one step."""
    cube = cube.drop_encoding()
    encoding: dict[Any, dict[str, Any]] = {}
    for name, variable in cube.data_vars.items():
        is_text = variable.dtype.kind in "OU"
        # As characters, text compresses and is read only when asked for.
        encoding[name] = {"dtype": "S1"} if is_text else {}
        if is_text or variable.size >= _COMPRESS_FROM:
            encoding[name] |= {"zlib": True, "complevel": 1, "shuffle": not is_text}
    # HDF5 does not survive a full disk, so it writes to memory.
    content = io.BytesIO()
    # Where the user has a dask client, xarray would ask its scheduler for a lock on the buffer.
    with dask.config.set(scheduler="synchronous"):
        cube.to_netcdf(content, engine="h5netcdf", encoding=encoding)
    replace_file(Path(path), content.getbuffer())


def read_cube(path: Path) -> xr.Dataset:
    """Open lazily: values are read when first used."""
    try:
        cube = xr.open_dataset(path, engine="h5netcdf")
    except (OSError, ValueError) as error:
        raise InputError(f"{path} is damaged, or no cube. Run the study again.") from error
    version = cube.attrs.get("format_version")
    if version is None or version > FORMAT_VERSION:
        cube.close()
        raise InputError(
            f"{path} was not written by quakesweep."
            if version is None
            else f"{path} has format {version}, and this release reads up to {FORMAT_VERSION}. "
            "Upgrade quakesweep."
        )
    return cube
