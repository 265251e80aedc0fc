"""Public names that load on first use, so that commands start quickly."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import Any


def lazy_names(
    package: str, homes: Mapping[str, Sequence[str]], within: str = ""
) -> Callable[[str], Any]:
    """A package's `__getattr__`, from the names that each module holds.

    The modules are its own, or those of the package `within`.
    """

    def find(name: str) -> Any:
        for module, names in homes.items():
            if name in names:
                return getattr(import_module(f"{within or package}.{module}"), name)
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find
