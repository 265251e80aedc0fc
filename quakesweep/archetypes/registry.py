"""The catalogue of structural systems. A file in `systems/` enters it by calling `register`."""

import importlib
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

from quakesweep.archetypes import systems
from quakesweep.design import DesignSummary
from quakesweep.devices import Slot
from quakesweep.errors import InputError, suggest
from quakesweep.model import Model

if TYPE_CHECKING:
    from quakesweep.archetypes.inputs import FrameInputs


@dataclass(frozen=True, repr=False)
class DesignedFrame:
    model: Model
    summary: DesignSummary

    def __repr__(self) -> str:
        summary = self.summary
        return (
            f"<DesignedFrame: {len(self.model.floors)} storeys, {summary.steel_mass:.1f} t of "
            f"steel, T1 = {summary.design_period:.2f} s>"
        )


@dataclass(frozen=True)
class Archetype:
    name: str
    description: str
    slots: frozenset[Slot]
    """Where it can host devices."""
    check: Callable[["FrameInputs"], None]
    """Raises InputError for inputs that this system cannot take. It must be quick."""
    design: Callable[["FrameInputs"], DesignedFrame]
    defaults: Callable[[Mapping[str, Any]], Mapping[str, Mapping[str, float]]] = lambda _: {}
    """Assumed values, by table and key, in place of the usual ones. It sees the study's tables."""
    device_storeys: Callable[["FrameInputs"], int] = lambda inputs: inputs.frame.storeys


_registered: dict[str, Archetype] = {}


def register(system: Archetype) -> None:
    _registered[system.name] = system


@cache
def catalogue() -> Mapping[str, Archetype]:
    """Every archetype, by name."""
    for module in pkgutil.iter_modules(systems.__path__):
        importlib.import_module(f"{systems.__name__}.{module.name}")
    return _registered


def archetype(name: str) -> Archetype:
    known = catalogue()
    if name.lower() not in known:
        raise InputError(f"There is no archetype '{name}'. {suggest(name, known)}")
    return known[name.lower()]
