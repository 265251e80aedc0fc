"""Study tables that belong to some systems only.

A file here, such as `bracing.py`, gives the table of its name through `TABLE`, a class whose keys
all have defaults. A system reads it with `inputs.table(TheClass)`.
"""

import importlib
import pkgutil

from quakesweep.settings import Table


def system_tables() -> dict[str, type[Table]]:
    names = (module.name for module in pkgutil.iter_modules(__path__))
    return {name: importlib.import_module(f"{__name__}.{name}").TABLE for name in names}
