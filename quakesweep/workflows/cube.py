"""For programs that import these names from here. See `quakesweep.storage.cube`."""

from quakesweep.storage.cube import build_cube, read_cube, write_cube

__all__ = ["build_cube", "read_cube", "write_cube"]
