"""Sending users' own devices to workers that cannot import them."""

import io
import sys
import types
from typing import Any

import cloudpickle

from quakesweep.settings import is_users_own


def pickled(value: object) -> bytes:
    """With the code of a user's own tables, and all that they use of their file or package."""
    file = io.BytesIO()
    pickler = _Pickler(file)
    try:
        pickler.dump(value)
    finally:
        for package in pickler.packages:
            cloudpickle.unregister_pickle_by_value(package)
    return file.getvalue()


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.packages: list[types.ModuleType] = []

    def reducer_override(self, value: object) -> Any:
        if isinstance(value, type) and is_users_own(value):
            package = sys.modules.get(value.__module__.partition(".")[0])
            if package and package.__name__ not in cloudpickle.list_registry_pickle_by_value():
                cloudpickle.register_pickle_by_value(package)
                self.packages.append(package)
        return super().reducer_override(value)
