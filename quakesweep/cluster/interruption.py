"""Ctrl-C, SIGTERM and a closed terminal, put off to a moment at which a study can stop cleanly."""

import signal
import threading
from types import FrameType
from typing import Any, Self

from quakesweep.errors import Stopped


class Interruption:
    """Within it, the first signal waits for `check`. A second one does not wait."""

    def __init__(self) -> None:
        self._received: int | None = None
        self._previous: dict[int, Any] = {}

    def check(self) -> None:
        if self._received is not None:
            raise Stopped(self._received)

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            under_nohup = signal.getsignal(signal.SIGHUP) is signal.SIG_IGN
            for number in (
                signal.SIGINT,
                signal.SIGTERM,
                *([] if under_nohup else [signal.SIGHUP]),
            ):
                if signal.getsignal(number) is not None:  # else it could not be put back
                    self._previous[number] = signal.signal(number, self._note)
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        for number, handler in self._previous.items():
            signal.signal(number, handler)
        if kind is None:
            self.check()

    def _note(self, number: int, _: FrameType | None) -> None:
        self.check()
        self._received = number
