"""The cube: one xarray dataset for a whole sweep. docs/cube.md describes it."""

from quakesweep.storage.cube.building import build_cube
from quakesweep.storage.cube.netcdf import read_cube, write_cube

__all__ = ["build_cube", "read_cube", "write_cube"]
