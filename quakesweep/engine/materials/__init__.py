"""Laws as OpenSees uniaxial materials. Every file here is imported, to register its laws."""

import importlib
import pkgutil

from quakesweep.engine.materials.translation import material

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")

__all__ = ["material"]
