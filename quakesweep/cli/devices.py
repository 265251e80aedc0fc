"""The `devices` command: the catalogue, one device's inputs, and its loops."""

from __future__ import annotations

import contextlib
import io
import math
import tomllib
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from quakesweep.errors import InputError

if TYPE_CHECKING:
    from quakesweep.devices import Device

_FORMATS = (".png", ".svg", ".pdf")
_ACROSS = 4


def devices(
    name: Annotated[
        str | None, typer.Argument(metavar="[TYPE]", help="Show this device and its inputs.")
    ] = None,
    changes: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="Change an input. Repeat for more."),
    ] = None,
    file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A Python file with devices of your own.")
    ] = None,
    plot: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Save the loops under a standard protocol: .png or .svg."
        ),
    ] = None,
) -> None:
    """List the devices, or show one with its inputs. Plot their loops."""
    from quakesweep.cli.console import console, show
    from quakesweep.devices import catalogue, load_file
    from quakesweep.report import device_tables

    if plot and plot.suffix.lower() not in _FORMATS:
        raise InputError(f"--plot {plot}: the name must end in {', '.join(_FORMATS)}.")
    if changes and not name:
        raise InputError(
            "--set changes one device. Name it, as in: quakesweep devices brb --set ..."
        )
    if file:
        load_file(file)
    if name:
        chosen = [device := _device(name, changes or [])]
        console.print(f"{device.type}: {device_tables.summary(device)}\n")
        for fact, text in device_tables.facts(device):
            console.print(f"{fact}: {text}")
        console.print()
        show(device_tables.inputs_table(device))
    else:
        # Unvalidated, since a user's device may have inputs without defaults.
        chosen = [kind.model_construct(type=key) for key, kind in sorted(catalogue().items())]
        show(device_tables.catalogue_table(chosen))
        console.print("For a device's inputs and their origins: quakesweep devices TYPE")
    if plot:
        _save_loops(chosen if name else list(filter(_has_loops, chosen)), plot)
        console.print(f"Loops: {plot}")


def _has_loops(device: Device) -> bool:
    complete = not any(field.is_required() for field in type(device).model_fields.values())
    return complete and device.specimen() is not None


def _device(name: str, changes: list[str]) -> Device:
    from pydantic import TypeAdapter, ValidationError

    from quakesweep.devices import AnyDevice
    from quakesweep.study_file.problems import Problems, explain
    from quakesweep.study_file.spelling import known_keys, nest, respell

    problems = Problems("devices")
    given = known_keys({"device": dict(map(_change, changes))}, problems)
    table = nest({key: respell(key, value, problems) for key, value in given.items()})
    problems.raise_if_any()
    try:
        return TypeAdapter(AnyDevice).validate_python({**table.get("device", {}), "type": name})
    except ValidationError as error:
        for key, message in explain(error, "device"):
            problems.add(key, message)
        problems.raise_if_any()
        raise


def _change(written: str) -> tuple[str, Any]:
    """The value is read as in a study file, but text needs no quotes."""
    key, equals, value = (part.strip() for part in written.partition("="))
    if not (key and equals):
        raise InputError(f"--set {written}: write KEY=VALUE, as in ultimate_mm=60.")
    try:
        return key, tomllib.loads(f"value = {value}")["value"]
    except tomllib.TOMLDecodeError:
        return key, value


def _save_loops(chosen: list[Device], path: Path) -> None:
    from matplotlib.figure import Figure

    from quakesweep.report.device_figures import plot_device

    across = min(len(chosen), _ACROSS)
    down = math.ceil(len(chosen) / across)
    figure = Figure(figsize=(4.6 * across, 3.5 * down), layout="constrained")
    # OpenSees announces some materials, and every failure by fatigue.
    with contextlib.redirect_stderr(io.StringIO()):
        for place, device in enumerate(chosen, start=1):
            plot_device(device, figure.add_subplot(down, across, place))
    try:
        figure.savefig(path)
    except OSError as error:
        raise InputError(f"--plot {path}: it cannot be written ({error.strerror}).") from None
