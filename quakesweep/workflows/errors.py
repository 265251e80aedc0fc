"""The ways in which a study ends early. Whatever was stored by then is kept."""

import signal

from quakesweep.errors import QuakesweepError


class RunError(QuakesweepError):
    """The study cannot go on for a reason outside its file, such as a full disk."""


class Stopped(KeyboardInterrupt):
    """Ctrl-C or SIGTERM ended the study."""

    def __init__(self, number: int) -> None:
        self.signal = signal.Signals(number)
        super().__init__(
            f"Stopped by {self.signal.name}. Every finished run is stored: run again to resume."
        )
