"""The errors quakesweep raises on purpose. Their text is written for users."""

import difflib
import signal
from collections.abc import Iterable


class QuakesweepError(Exception):
    """Base of every error that quakesweep raises on purpose."""


class InputError(QuakesweepError, ValueError):
    """Bad input. The text names the file, the key or line, and the cure."""


class DesignError(QuakesweepError):
    """Valid input for which no frame meets the design rules."""


class AnalysisError(QuakesweepError):
    """The solver cannot analyse a model at all, as when it falls under its own weight."""


class AssessmentError(QuakesweepError, ValueError):
    """The data cannot support the number asked for."""


class RunError(QuakesweepError):
    """The study cannot go on for a reason outside its file, such as a full disk."""


class Stopped(KeyboardInterrupt):
    """Ctrl-C or SIGTERM ended the study."""

    def __init__(self, number: int) -> None:
        self.signal = signal.Signals(number)
        super().__init__(
            f"Stopped by {self.signal.name}. Every finished run is stored: run again to resume."
        )


def suggest(name: str, known: Iterable[str]) -> str:
    """A cure for an unknown name: its nearest match or, failing that, some of the choices."""
    spelling = {choice.lower(): choice for choice in known}
    nearest = difflib.get_close_matches(name.lower(), spelling, n=1)
    if nearest:
        return f"Did you mean '{spelling[nearest[0]]}'?"
    choices = list(spelling.values())
    return f"Choose from: {', '.join(choices[:20])}{', ...' if len(choices) > 20 else '.'}"
