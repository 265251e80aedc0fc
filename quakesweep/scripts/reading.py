"""Starting the script's process, and telling where it went wrong."""

import contextlib
import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from quakesweep.errors import DesignError
from quakesweep.scripts.scratch import Scratch

# The script's process ends itself when its time is up, and says where it was.
_GRACE_SECONDS = 20.0
_PYTHON_FRAME = re.compile(r'File "(.+)", line (\d+) in ')
_QUIET = {"MPLBACKEND": "Agg", "PYTHONHASHSEED": "0", "PYTHONUTF8": "1"}


def read_script(
    path: Path,
    parameters: Mapping[str, Any],
    optional: Mapping[str, Any],
    timeout: float,
    stop: threading.Event,
) -> dict[str, Any]:
    """What `Session.finish` writes. `optional` parameters go only to a script that takes them.

    Raises DesignError with the script's file and line.
    """
    with tempfile.TemporaryDirectory(prefix="quakesweep-", ignore_cleanup_errors=True) as name:
        folder = Path(name).resolve()
        request = {"path": str(path), "timeout": timeout}
        (folder / "request").write_text(
            json.dumps(request | {"parameters": dict(parameters), "optional": dict(optional)})
        )
        status = _run(folder, timeout + _GRACE_SECONDS, stop)
        if not (folder / "answer").exists():
            raise DesignError(_how_it_ended(folder, path, status, timeout))
        answer: dict[str, Any] = json.loads((folder / "answer").read_text())
    if "error" in answer:
        raise DesignError(answer["error"])
    return answer


def too_slow(timeout: float) -> str:
    return (
        f"The script was still running after {timeout:g} s. Mark the end of its model, or raise "
        "cluster.timeout."
    )


def _run(folder: Path, seconds: float, stop: threading.Event) -> int | None:
    """Its exit status, or None if it had to be ended."""
    paths = os.pathsep.join(str(Path(path).absolute()) for path in sys.path)
    with (folder / "output").open("wb") as output:
        process = subprocess.Popen(
            [sys.executable, "-P", "-B", "-u", "-m", f"{__package__}.child", str(folder)],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            cwd=folder,
            env=os.environ | _QUIET | {"PYTHONPATH": paths},
            start_new_session=True,
        )
    try:
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline and not stop.is_set():
            with contextlib.suppress(subprocess.TimeoutExpired):
                return process.wait(0.1)
        return None
    finally:
        process.kill()
        process.wait()


def _how_it_ended(folder: Path, path: Path, status: int | None, timeout: float) -> str:
    def text(name: str) -> str:
        file = folder / name
        return file.read_bytes()[-20_000:].decode(errors="replace") if file.exists() else ""

    scratch, stack = Scratch(folder, path), text("stack")
    frames = ((scratch.name_of(file), line) for file, line in _PYTHON_FRAME.findall(stack))
    last_call = text("where").partition("\n")[0] or path.name
    where = next((f"{name}, line {line}" for name, line in frames if name), last_call)
    if status is None or stack.startswith("Timeout"):
        return f"{where}: {too_slow(timeout)}"
    lines = [line.strip() for line in (text("output") + text("solver")).splitlines()]
    said = " | ".join([line for line in lines if line and "Process 0 Term" not in line][-3:])
    ending = f"The script's process ended with status {status}, at or after this line."
    return f"{where}: {ending}" + f" It said: {said[-400:]}" * bool(said)
