"""Finding the families of systems and their tables, so that no list has to name them."""

import importlib
import pkgutil
from collections.abc import Iterator
from functools import cache

from quakesweep.settings import Table

_ENDING = "_table"


@cache
def load_families() -> None:
    """Their files register archetypes and presets as they are imported."""
    for name in _modules("systems"):
        importlib.import_module(name)


def system_tables() -> dict[str, type[Table]]:
    """A file such as `links_table.py` gives `[links]` as its `TABLE`. All keys need defaults."""
    found = {
        name.rpartition(".")[2].removesuffix(_ENDING): importlib.import_module(name).TABLE
        for name in (*_modules("steel"), *_modules("systems"))
        if name.endswith(_ENDING)
    }
    return dict(sorted(found.items()))


def _modules(folder: str) -> Iterator[str]:
    package = importlib.import_module(f"{__package__}.{folder}")
    return (found.name for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}."))
