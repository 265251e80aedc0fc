"""Writes the commands that the engine would run, with a small driver of their own."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple
from functools import partial
from importlib import resources

import jinja2

from quakesweep._version import __version__
from quakesweep.engine.assembly import Assembler, Assembly
from quakesweep.engine.commands import Command
from quakesweep.engine.integration import AVERAGE_ACCELERATION, longest_step, newmark_beta
from quakesweep.engine.modes import modal_analysis
from quakesweep.engine.probes import laws_of
from quakesweep.engine.settings import CollapseSettings, PushoverSettings
from quakesweep.engine.storeys import storey_commands
from quakesweep.engine.structure import TIGHT_TOLERANCE, weight
from quakesweep.model import ForceCheck, Model, Part
from quakesweep.records import Record
from quakesweep.units import G

_WIDTH = 96
_HEADINGS = {
    "node": "Nodes and supports",
    "mass": "Floor masses",
    "timeSeries": "Gravity loads",
}


def script_text(
    model: Model,
    *,
    study: str,
    case: str,
    sections: Mapping[str, str],
    records: Mapping[str, str],
    pushover: PushoverSettings,
    collapse: CollapseSettings,
) -> str:
    """`sections` names the members' sections, and `records` the records' files beside the script.

    Users' text enters the script only as string literals and as comments of one line.
    """
    assembly, modes = Assembler(model).assemble(), modal_analysis(model)
    storeys = storey_commands(model, assembly, modes)
    template = resources.files(__package__).joinpath("script.py.jinja").read_text("utf-8")
    environment = jinja2.Environment(
        undefined=jinja2.StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    environment.filters["literal"] = ascii
    return environment.from_string(template).render(
        version=__version__,
        study=study,
        case=case,
        g=G,
        floors=list(assembly.floors),
        levels=[float(level) for level in model.levels],
        masses=[float(floor.mass) for floor in model.floors],
        damping=model.damping,
        tolerance=f"{TIGHT_TOLERANCE * weight(model):.3e}",
        longest_step=_literal(longest_step(model, modes)),
        beta_room=_literal(AVERAGE_ACCELERATION - newmark_beta(model, modes, dt=1.0)),
        pushover=pushover,
        collapse=collapse,
        failures=[
            (gauge.name, _reading(model, assembly, gauge.element, gauge.part), *map(float, limits))
            for gauge in model.gauges
            if (limits := gauge.fatal_range)
        ],
        checks=[_check(model, assembly, check) for check in model.checks],
        records=records,
        frame=list(_frame_lines(assembly.commands, sections)),
        storeys=[line for command in storeys for line in _lines(command, command.label)],
    )


def record_text(record: Record) -> str:
    """Time in s and acceleration in g, as the script reads them."""
    samples = (record.acceleration / G).tolist()
    rows = (f"{step * record.dt:.10g} {sample:.8g}" for step, sample in enumerate(samples))
    return "\n".join([f"# {_one_line(record.name)}: time (s), acceleration (g)", *rows, ""])


def _frame_lines(commands: Sequence[Command], sections: Mapping[str, str]) -> Iterator[str]:
    """Under headings, and with a blank line after each member and the laws that precede it."""
    headings, members_begun, after_member = dict(_HEADINGS), False, False
    for command in commands:
        if command.name in headings:
            yield from ("", f"# {headings.pop(command.name)}")
        elif "mass" not in headings and command.name != "mass" and not members_begun:
            members_begun = True
            yield from ("", "# Members, each after the laws that it is the first to use")
        elif after_member:
            yield ""
        after_member = command.name == "element" and bool(command.label)
        owners = (name for name in sections if f"{command.label} ".startswith(f"{name} "))
        section = sections.get(next(owners, ""), "") if command.name == "element" else ""
        yield from _lines(command, ": ".join(filter(None, (command.label, section))))


def _lines(command: Command, label: str) -> Iterable[str]:
    call = f"ops.{command.name}({', '.join(map(_literal, command.arguments))})"
    comment = f"# {_one_line(label)}" if label else ""
    if len(call) + len(comment) + 2 <= _WIDTH:
        return [f"{call}  {comment}".rstrip()]
    wrapped = textwrap.wrap(
        call, _WIDTH, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
    )
    return [*filter(None, [comment]), *wrapped]


def _literal(argument: object) -> str:
    if isinstance(argument, float):
        return repr(float(f"{argument:.12g}"))
    return f'"{argument}"' if str(argument).isidentifier() else ascii(argument).replace("'", '"')


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _reading(
    model: Model, assembly: Assembly, name: str, part: Part, *, force: bool = False
) -> tuple[int, str, int]:
    """(element, response, place in the response) of a deformation or a force."""
    tag, response = assembly.elements[name], "basicForce" if force else "basicDeformation"
    if part in ("start", "end"):
        return tag, "hingeDefoAndForce", 2 * (part == "end") + force
    if meter := assembly.meters.get(name):
        return meter.force if force else meter.deformation, response, 0
    return tag, response, 0 if part == "axial" else list(laws_of(model.element[name])).index(part)


def _check(model: Model, assembly: Assembly, check: ForceCheck) -> dict[str, object]:
    force = partial(_reading, model, assembly, force=True)
    return {
        "name": check.name,
        "forces": [(force(name, part), _short(factor)) for name, part, factor in check.terms],
        "offset": _short(check.offset),
        "both_senses": check.both_senses,
        "strength": tuple(map(_short, astuple(check.strength)[:-1])),
        "hinges": [_reading(model, assembly, *place) for place in check.hinges],
        "fading": tuple(map(_short, check.strength.fading)),
        "column": force(check.column, "axial") if check.column else None,
    }


def _short(value: float) -> float:
    return float(f"{value:.8g}")
