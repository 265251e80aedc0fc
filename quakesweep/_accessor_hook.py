"""Gives xarray datasets their `quakesweep` attribute, whichever of the two is imported first.

Importing xarray here would add a second to every command and to every solver process.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any


def install() -> None:
    if "xarray" in sys.modules:
        _register(sys.modules["xarray"])
    else:
        sys.meta_path.insert(0, _AfterXarray())


def _register(xarray: ModuleType) -> None:
    if not hasattr(xarray.Dataset, "quakesweep"):
        xarray.register_dataset_accessor("quakesweep")(_accessor)


def _accessor(cube: Any) -> Any:
    """The accessor of quakesweep: see `quakesweep.report.Accessor`."""
    return import_module("quakesweep.report.accessor").Accessor(cube)


class _AfterXarray:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path, target) if name == "xarray" else None
        if spec and spec.loader:
            execute = spec.loader.exec_module

            def execute_and_register(module: ModuleType) -> None:
                execute(module)
                _register(module)

            spec.loader.exec_module = execute_and_register  # type: ignore[method-assign]
        return spec
