"""Running a Tcl script in Python's own Tcl, which hands its OpenSees commands to OpenSeesPy."""

import re
import time
from collections.abc import Mapping
from importlib import resources
from typing import Any, NoReturn

from quakesweep.scripts.reading import too_slow
from quakesweep.scripts.scratch import END_OF_MODEL
from quakesweep.scripts.session import Session, SolverError, overruled
from quakesweep.scripts.tcl_commands import ALIASES, DOING_NOTHING, Translator

_PLACE = re.compile(r'\(file "(.+?)" line (\d+)\)')
_IN_PROCEDURE = re.compile(r'\(procedure "(.+?)" line (\d+)\)')


def run_tcl(
    session: Session, parameters: Mapping[str, Any], optional: Mapping[str, Any], timeout: float
) -> NoReturn:
    scratch = session.scratch
    try:
        import tkinter

        tcl = tkinter.Tcl()
    except Exception as error:
        session.fail(
            f"Tcl scripts need Python's tkinter ({error}). Install it, as with `apt install "
            "python3-tk`, or use a Python from conda or python.org."
        )
    translator, unread = Translator(session, tcl.tk.splitlist), set(parameters)

    def facts() -> dict[str, Any]:
        loose = optional.keys() - parameters.keys()
        doubts = [
            overruled(name)
            for name in loose
            if inside("append", f"::{name}", "") != _word(optional[name])
        ]
        return {"unread": sorted(unread), "doubts": doubts}

    session.facts = facts

    def at(file: str, line: str) -> str:
        return f"{scratch.name_of(file)}, line {line}"

    def command(file: str, line: str, name: str, *words: str) -> tuple[str, Any]:
        """tkinter would swallow an exception, so the script's side raises it."""
        session.where = lambda: at(file, line)
        try:
            result = translator.run(name, words)
        except (SolverError, IndexError, TypeError, ValueError) as error:
            is_ours = isinstance(error, SolverError)
            text = str(error) if is_ours else f"`{name}` has too few or wrong arguments."
            failures[text] = at(file, line)
            return "error", text
        return "ok", "" if result is None else tuple(result) if isinstance(result, list) else result

    def leave(file: str, line: str, status: str = "0") -> None:
        """Many scripts end so. Any other exit may have left the model half built."""
        rest = scratch.script.read_text(errors="replace").splitlines()[int(line) :]
        is_last = not any(text.strip() and not text.strip().startswith("#") for text in rest)
        if status == "0" and is_last and scratch.name_of(file) == scratch.script.name:
            session.finish()
        session.fail("The script exits here.", at(file, line))

    failures: dict[str, str] = {}
    callbacks: dict[str, Any] = {
        "command": command,
        "exit": leave,
        "open": lambda path, mode: scratch.about_to_open(path, to_write=mode not in ("r", "rb")),
        "list": scratch.about_to_list,
        "read": unread.discard,
    }
    # A child, since only its parent can put a limit on an interpreter's time.
    tcl.eval("interp create user")
    for name, function in callbacks.items():
        tcl.createcommand(f"host_{name}", function)
        tcl.call("interp", "alias", "user", f"::quakesweep::{name}_in_host", "", f"host_{name}")
    tcl.createcommand("finish", session.finish)
    tcl.call("interp", "alias", "user", END_OF_MODEL, "", "finish")

    def inside(*words: Any) -> str:
        return str(tcl.call("interp", "eval", "user", words))

    prelude = resources.files(__package__).joinpath("prelude.tcl").read_text("utf-8")
    tcl.call("interp", "eval", "user", prelude)
    inside("::quakesweep::forward", tuple({*session.functions, *ALIASES, *DOING_NOTHING}))
    for name, value in {**parameters, **optional}.items():
        inside("::quakesweep::parameter" if name in parameters else "set", name, _word(value))
    inside("eval", "set argc 0; set argv {}")
    inside("set", "argv0", scratch.script.as_posix())
    tcl.call("interp", "limit", "user", "time", "-seconds", int(time.time() + timeout) + 1)
    try:
        inside("source", scratch.script.as_posix())
    except tkinter.TclError as error:
        message, trace = str(error), str(tcl.getvar("errorInfo"))
        places = [at(*place) for place in _PLACE.findall(trace)] or [session.where()]
        if message == "time limit exceeded":
            message = too_slow(timeout)
        elif message.startswith("can't find package"):
            message += ". Install it, as tcllib for most, and name its folder in TCLLIBPATH."
        elif message not in failures and (inner := _IN_PROCEDURE.search(trace)):
            message += f" (in line {inner[2]} of the procedure {inner[1]})"
        session.fail(message, failures.get(message, places[0]))
    session.finish()


def _word(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_word, value))
    return str(int(value) if isinstance(value, bool) else value)
