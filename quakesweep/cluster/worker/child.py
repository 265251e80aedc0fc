"""The solver's process: `python -m quakesweep.cluster.worker.child SOCKET PARENT`.

To each request it answers "" or what keeps it from working, then a `Reply` for each call that it
gets to, then None.
"""

import contextlib
import ctypes
import os
import pickle
import signal
import socket
import sys
import time
import traceback
from collections.abc import Callable
from typing import Any

from quakesweep.cluster.worker.messages import CRASHED, Call, Reply, Request, failure
from quakesweep.storage.lines import dumps

_IDLE_SECONDS = 600.0
_OUTPUT_BYTES = 2000
_PR_SET_PDEATHSIG = 1


def take_output(descriptor: int) -> str:
    """Empty the file that catches the solver's output, and give its last part."""
    size = os.fstat(descriptor).st_size
    if not size:
        return ""
    last = os.pread(descriptor, _OUTPUT_BYTES, max(size - _OUTPUT_BYTES, 0))
    os.ftruncate(descriptor, 0)
    return last.decode(errors="replace").strip()


def _serve(receive: Callable[[], Request], send: Callable[[object], None]) -> None:
    shared: dict[str, Any] = {}
    while True:
        request = receive()
        if request.forget:
            shared.clear()
        try:
            shared |= {name: pickle.loads(data) for name, data in request.shared.items()}
            calls: list[Call] = pickle.loads(request.calls)
            # The first shared value is always the Analyses. A solver that does not load is no fault
            # of any run, and must not be stored as one.
            shared[calls[0].shared[0]].load_solver()
        except Exception as error:
            send(f"{type(error).__name__}: {error}")
            return
        send("")
        take_output(sys.stderr.fileno())
        deadline = time.monotonic() + request.seconds
        for call in calls:
            send(_perform(call, shared))
            if time.monotonic() > deadline:
                break
        send(None)


def _perform(call: Call, shared: dict[str, Any]) -> Reply:
    started = time.monotonic()
    try:
        text = dumps(call.function(*(shared[name] for name in call.shared), *call.arguments))
    except Exception as error:
        output = f"{take_output(sys.stderr.fileno())}\n{traceback.format_exc()}".strip()
        message = f"{type(error).__name__}: {error}"
        return failure(CRASHED, message, output, time.monotonic() - started)
    return Reply(text, take_output(sys.stderr.fileno()), time.monotonic() - started)


def _bind_life_to(parent: int) -> None:
    # A queue signals every process of a job. That must not look like a crash of the run.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    if sys.platform == "linux":
        # The closed socket ends it too, but not in the middle of a solver call that hangs.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        sys.exit()


def main(descriptor: int, parent: int) -> None:
    _bind_life_to(parent)
    channel = socket.socket(fileno=descriptor)
    channel.set_inheritable(False)
    channel.settimeout(_IDLE_SECONDS)
    incoming = channel.makefile("rb")
    with contextlib.suppress(EOFError, OSError):
        _serve(lambda: pickle.load(incoming), lambda sent: channel.sendall(pickle.dumps(sent)))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
