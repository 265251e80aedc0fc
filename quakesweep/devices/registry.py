"""The catalogue of devices: those of `library/`, of installed packages and of users' files."""

import hashlib
import importlib
import importlib.metadata
import logging
import pkgutil
import sys
import traceback
import types
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Annotated, TypeAlias, TypeVar

from pydantic import BeforeValidator, SerializeAsAny, ValidationInfo

from quakesweep import files
from quakesweep.devices.base import Device
from quakesweep.devices.inputs import study_path
from quakesweep.errors import InputError, suggest

_LIBRARY = "quakesweep.devices.library"
CONVENTIONAL = "none"
"""The type that leaves every slot to the plain steel member."""
ENTRY_POINTS = "quakesweep.devices"
"""The group under which a package names its module of devices."""

_FROM_FILE = "quakesweep_own_"
_DeviceClass = TypeVar("_DeviceClass", bound=type[Device])
_registered: dict[str, type[Device]] = {}
_by_file: dict[Path, dict[str, type[Device]]] = {}


def register(device: _DeviceClass) -> _DeviceClass:
    """Class decorator: make a device known by the default of its `type`."""
    kind: type[Device] = device
    name = kind.model_fields["type"].default
    if not isinstance(name, str) or not name or name != name.lower():
        raise InputError(
            f'{device.__name__} needs a name in lower case, as in: type: str = "my-device".'
        )
    if missing := sorted(device.__abstractmethods__):
        raise InputError(f"{device.__name__} lacks the method '{missing[0]}'. Define it.")
    if not device.slots():
        raise InputError(f"{device.__name__} sits nowhere. Inherit from a slot, such as BraceFuse.")
    if not device.__module__.startswith(_LIBRARY):
        _load_library()
    # A file may be edited and read again, and two studies may each have their own.
    earlier = _registered.get(name, device).__module__
    if earlier != device.__module__ and not earlier.startswith(_FROM_FILE):
        raise InputError(f"There is a device named '{name}' already. Give yours another type.")
    _registered[name] = device
    return device


def catalogue() -> Mapping[str, type[Device]]:
    """Every device's table of inputs, by its `type`."""
    _load_library()
    _load_packages()
    return _registered


def load_file(path: Path) -> Mapping[str, type[Device]]:
    """Run a user's Python file as it is now, and return the devices that it registers."""
    catalogue()
    source = files.read_text(path)
    digest = hashlib.sha256(f"{path}\n{source}".encode(errors="replace")).hexdigest()
    # Workers get the code of a module that has a file but no package.
    module = types.ModuleType(_FROM_FILE + digest[:16])
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    try:
        exec(compile(source, str(path), "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(_what_failed(path, error)) from None
    own = {name: kind for name, kind in _registered.items() if kind.__module__ == module.__name__}
    if not own:
        raise InputError(f"{path} defines no device. Put @register above your device's class.")
    _by_file[path.absolute()] = own
    return own


def _what_failed(path: Path, error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(path)]
    line = error.lineno if isinstance(error, SyntaxError) else next(reversed(lines), None)
    text = error.msg if isinstance(error, SyntaxError) else str(error)
    kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
    return f"{path}{f', line {line}' if line else ''}: {kind}{text}"


@cache
def _load_library() -> None:
    for module in pkgutil.iter_modules(importlib.import_module(_LIBRARY).__path__):
        importlib.import_module(f"{_LIBRARY}.{module.name}")


@cache
def _load_packages() -> None:
    for entry in importlib.metadata.entry_points(group=ENTRY_POINTS):
        try:
            entry.load()
        except Exception as error:
            # One broken package must not stop the studies that do not use it.
            logging.getLogger(__name__).warning(
                "The devices of '%s' are left out: %s: %s", entry.value, type(error).__name__, error
            )


def _read(table: object, info: ValidationInfo) -> Device:
    if isinstance(table, Device):
        return table
    if not isinstance(table, Mapping):
        raise InputError('This must be a table, with a key such as type = "freedam".')
    name, known = str(table.get("type", CONVENTIONAL)).lower(), catalogue()
    if isinstance(file := table.get("file"), str):
        path = study_path(file, info)
        own = _by_file.get(path) or load_file(path)
        if "type" not in table:
            raise InputError(f"type is missing. {file} defines: {', '.join(own)}.")
        known = {**known, **own}
    if name not in known:
        raise InputError(f"There is no device of type '{name}'. {suggest(name, known)}")
    return known[name].model_validate({**table, "type": name}, context=info.context)


AnyDevice: TypeAlias = Annotated[SerializeAsAny[Device], BeforeValidator(_read)]
"""A field that reads whichever device its `type` names."""
