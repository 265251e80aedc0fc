"""Writes the commands that the engine would run, with a small driver of their own."""

import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple
from functools import partial
from importlib import resources

import jinja2

from quakesweep._version import __version__
from quakesweep.engine.assembly import Assembler, Assembly
from quakesweep.engine.balance import yielding_members
from quakesweep.engine.breakage import breakage_of
from quakesweep.engine.commands import Command
from quakesweep.engine.integration import AVERAGE_ACCELERATION, longest_step, newmark_beta
from quakesweep.engine.modes import modal_analysis
from quakesweep.engine.probes import Place, law_place, readings
from quakesweep.engine.settings import CollapseSettings, PushoverSettings
from quakesweep.engine.storeys import dashpots, storey_commands, storey_springs
from quakesweep.engine.structure import TIGHT_TOLERANCE, carried_load, weight
from quakesweep.engine.tangent import softening_places
from quakesweep.model import ForceCheck, MemberCheck, Model, Spring
from quakesweep.records import Record
from quakesweep.units import G

_Reader = Callable[[Place], list[tuple[object, ...]]]

_WIDTH = 96
# Stands for no limit on a deformation.
_FAR = 1000.0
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
    facts: Iterable[tuple[str, float]] = (),
) -> str:
    """`sections` names the members' sections, and `records` the records' files beside the script.

    `facts` are keys of `[script]` that only the design knows.
    Users' text enters the script only as string literals and as comments of one line.
    Its hinges have nodes of their own, so it needs no check on the balance within members.
    """
    assembly, modes = Assembler(model, yielding_members(model)).assemble(), modal_analysis(model)
    breakage, read = breakage_of(model), partial(_readings, model, assembly)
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
        ground=storey_springs(model).start,
        gravity_load=_short(carried_load(model), 6),
        facts=dict(facts),
        levels=[float(level) for level in model.levels],
        masses=[float(floor.mass) for floor in model.floors],
        damping=model.damping,
        tolerance=f"{TIGHT_TOLERANCE * weight(model):.3e}",
        longest_step=_literal(longest_step(model, modes)),
        beta_room=_literal(AVERAGE_ACCELERATION - newmark_beta(model, modes, dt=1.0)),
        pushover=pushover,
        collapse=collapse,
        failures=[
            (gauge.name, read((gauge.element, gauge.part))[0], *map(_short, limits))
            for gauge in model.gauges
            if (limits := gauge.fatal_range)
        ],
        breaks=[
            (name, read(place)[0], _short(max(lowest, -_FAR)), _short(min(highest, _FAR)))
            for name, place, lowest, highest in zip(
                breakage.names, breakage.places, *breakage.range_in_one_push, strict=True
            )
        ],
        checks=[_check(read, check) for check in model.checks],
        members=[_member(read, member) for member in model.members],
        dashpots=dict(
            zip(storey_springs(model), map(_short, dashpots(model, modes).storeys), strict=True)
        ),
        laws=[
            (*read(law_place(model, place)), _direction(model, place), _short(stiffness))
            for place, stiffness in softening_places(model).items()
            if model.damping.stiffness == "tangent"
        ],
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


def _readings(model: Model, assembly: Assembly, place: Place) -> list[tuple[object, ...]]:
    """Of the deformation and the force, as plain tuples."""
    return [(*reading[:3], _short(reading.factor)) for reading in readings(model, assembly, place)]


def _direction(model: Model, place: Place) -> tuple[float, float, float]:
    """In which a law deforms as the second node of its element moves: x, y and rotation."""
    element, part = model.element[place[0]], place[1]
    cos, sin = map(
        _short, element.axis if isinstance(element, Spring) else model.direction(element)
    )
    return {"axial": (cos, sin, 0.0), "shear": (-sin, cos, 0.0)}.get(part, (0.0, 0.0, 1.0))


def _check(read: _Reader, check: ForceCheck) -> dict[str, object]:
    return {
        "name": check.name,
        "forces": [(read((name, part))[1], _short(factor)) for name, part, factor in check.terms],
        "offset": _short(check.offset),
        "both_senses": check.both_senses,
        "strength": tuple(map(_short, astuple(check.strength)[:-1])),
        "hinges": [read(place)[0] for place in check.hinges],
        "fading": tuple(map(_short, check.strength.fading)),
        "column": read((check.column, "axial"))[1] if check.column else None,
    }


def _member(read: _Reader, member: MemberCheck) -> dict[str, object]:
    return {
        "name": member.name,
        "axial": [(read((name, part))[1], _short(factor)) for name, part, factor in member.axial],
        "compression": _short(member.compression),
        "tension": _short(member.tension),
        "hinges": [read(place)[0] for place in member.hinges],
        "rotations": [_short(rotation, 4) for rotation in member.rotations],
        "sections": [read(place)[1] for place in member.sections],
        "moments": [_short(moment, 4) for moment in member.moments],
        "span_moment": _short(member.span_moment),
    }


def _short(value: float, digits: int = 12) -> float:
    return float(f"{value:.{digits}g}")
