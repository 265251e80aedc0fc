"""The catalogue of devices. A file in `library/` enters it by using `register`."""

import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache
from typing import Annotated, TypeAlias, TypeVar

from pydantic import BeforeValidator, SerializeAsAny

from quakesweep.devices import library
from quakesweep.devices.base import Device
from quakesweep.errors import InputError, suggest

CONVENTIONAL = "none"
"""The type that leaves every slot to the plain steel member."""

_DeviceClass = TypeVar("_DeviceClass", bound=type[Device])
_registered: dict[str, type[Device]] = {}


def register(device: _DeviceClass) -> _DeviceClass:
    """Class decorator: make a device known by the default of its `type`."""
    name = device.model_fields["type"].default
    if _registered.setdefault(name, device).__module__ != device.__module__:
        raise InputError(f"There is a device named '{name}' already. Give yours another type.")
    _registered[name] = device
    return device


def catalogue() -> Mapping[str, type[Device]]:
    """Every device's table of inputs, by its `type`."""
    _load_library()
    return _registered


@cache
def _load_library() -> None:
    for module in pkgutil.iter_modules(library.__path__):
        importlib.import_module(f"{library.__name__}.{module.name}")


def _read(table: object) -> Device:
    if isinstance(table, Device):
        return table
    if not isinstance(table, Mapping):
        raise InputError('This must be a table, with a key such as type = "freedam".')
    name, known = str(table.get("type", CONVENTIONAL)).lower(), catalogue()
    if name not in known:
        raise InputError(f"There is no device of type '{name}'. {suggest(name, known)}")
    return known[name].model_validate({**table, "type": name})


AnyDevice: TypeAlias = Annotated[SerializeAsAny[Device], BeforeValidator(_read)]
"""A field that reads whichever device its `type` names."""
