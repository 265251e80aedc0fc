"""The catalogue of structural systems. A family in `systems/` enters it by calling `register`."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from threading import Event
from typing import Any, Generic, TypeVar

from quakesweep.design import DesignSummary
from quakesweep.devices import Slot
from quakesweep.errors import InputError, suggest
from quakesweep.settings import Table

# `FrameInputs`, which looks its archetype up here.
_Inputs = TypeVar("_Inputs")


@dataclass(frozen=True, repr=False)
class DesignedFrame:
    model: Any
    """A `Structure`: a `Model`, unless it is a user's own."""
    summary: DesignSummary

    def __repr__(self) -> str:
        summary = self.summary
        return (
            f"<DesignedFrame: {len(self.model.storey_heights)} storeys, "
            f"{summary.steel_mass:.1f} t of steel, T1 = {summary.design_period:.2f} s>"
        )


@dataclass(frozen=True)
class Archetype(Generic[_Inputs]):
    name: str
    description: str
    slots: frozenset[Slot]
    """Where it can host devices."""
    check: Callable[[_Inputs], None]
    """Raises InputError for inputs that this system cannot take. It must be quick."""
    design: Callable[[_Inputs], DesignedFrame]
    defaults: Callable[[Mapping[str, Any]], Mapping[str, Mapping[str, float]]] = lambda _: {}
    """Assumed values, by table and key, in place of the usual ones. It sees the study's tables."""
    device_storeys: Callable[[Any], int] = lambda inputs: inputs.frame.storeys
    _: KW_ONLY
    tables: tuple[type[Table], ...] = ()
    """The system tables that it reads."""
    reads_only: tuple[str, ...] = ()
    """The tables and keys that it reads, if it has no use for most of the shared ones."""
    read_files: Callable[[_Inputs, float, Event], dict[str, Any]] | None = None
    from_files: Callable[[_Inputs, Mapping[str, Any]], DesignedFrame] | None = None
    """`design` in two halves, if it needs the user's files. The first runs where those are, with
    a time limit and an event that stops it, and gives JSON data to the second."""
    is_existing: bool = False
    """It is assessed as it stands, and is not designed with a q."""
    design_cost: float = 1.0
    step_cost: float = 2.3
    """Both over a moment frame's, for the estimate of `plan`. Stiff frames take shorter steps."""


_registered: dict[str, Archetype[Any]] = {}


def register(system: Archetype[Any]) -> None:
    _registered[system.name] = system


def catalogue() -> Mapping[str, Archetype[Any]]:
    """Every archetype, by name."""
    return _registered


def archetype(name: str) -> Archetype[Any]:
    known = catalogue()
    if name.lower() not in known:
        raise InputError(f"There is no archetype '{name}'. {suggest(name, known)}")
    return known[name.lower()]
