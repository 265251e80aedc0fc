"""Study tables that belong to some systems only.

A file here, such as `bracing.py`, gives the table of its name through `TABLE`, a class whose keys
all have defaults. A system reads it with `inputs.table(TheClass)`. Its class variable `used_by`
names the archetypes that read it, and the slots of any device that does so in other frames.
"""

import importlib
import pkgutil

from quakesweep.settings import Table


def system_tables() -> dict[str, type[Table]]:
    names = (module.name for module in pkgutil.iter_modules(__path__))
    return {name: importlib.import_module(f"{__name__}.{name}").TABLE for name in names}
