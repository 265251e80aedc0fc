"""Sending users' own classes, such as a device, to workers that cannot import them."""

import io
import sys
import sysconfig
import types
from pathlib import Path
from typing import Any

import cloudpickle

_INSTALLED = {Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")}


def pickled(value: object) -> bytes:
    """With the code of every class that comes from a loose file rather than a package."""
    file = io.BytesIO()
    pickler = _Pickler(file)
    try:
        pickler.dump(value)
    finally:
        for module in pickler.loose_modules:
            cloudpickle.unregister_pickle_by_value(module)
    return file.getvalue()


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.loose_modules: list[types.ModuleType] = []

    def reducer_override(self, value: object) -> Any:
        if isinstance(value, type):
            module = sys.modules.get(value.__module__)
            registered = cloudpickle.list_registry_pickle_by_value()
            if module and module.__name__ not in registered and _is_loose(module):
                cloudpickle.register_pickle_by_value(module)
                self.loose_modules.append(module)
        return super().reducer_override(value)


def _is_loose(module: types.ModuleType) -> bool:
    file = getattr(module, "__file__", None)
    return not (file is None or module.__package__ or _INSTALLED & set(Path(file).parents))
