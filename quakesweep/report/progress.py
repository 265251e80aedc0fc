"""A running study's progress: a bar in a terminal or notebook, a line now and then in a log."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import TYPE_CHECKING

from rich import progress as bars
from rich.console import Console

if TYPE_CHECKING:
    from quakesweep.workflows import Progress

_SECONDS_BETWEEN_LINES = 30.0


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None]]:
    """Gives the function to pass as `progress=`. It draws on standard error."""
    console = Console(stderr=True, markup=False, highlight=False, emoji=False)
    if console.is_jupyter:
        yield _notebook_bar()
        return
    if not console.is_interactive:
        yield _line_printer(console)
        return
    columns = bars.BarColumn(20), bars.TextColumn("{task.description}", markup=False)
    with bars.Progress(*columns, console=console, transient=True, refresh_per_second=2) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda now: bar.update(
            task, total=1.0, completed=now.fraction, description=describe(now)
        )


def describe(now: Progress) -> str:
    parts = [f"{now.fraction:.0%}", f"{now.cases_done:,}/{now.cases:,} cases"]
    parts.append(
        f"{now.runs_done:,} runs" + f" ({now.runs_failed:,} failed)" * bool(now.runs_failed)
    )
    if not now.workers and now.fraction < 1:
        parts.append("waiting for workers")
    elif now.seconds_left:
        parts.append(f"about {duration(now.seconds_left)} left")
    return ", ".join(parts)


def duration(seconds: float) -> str:
    """In the unit that suits it, with no more digits than an estimate deserves."""
    if seconds < 90:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:,.1f} h"


def _notebook_bar() -> Callable[[Progress], None]:
    """A display that is updated in place. Rich's own would need ipywidgets."""
    display = import_module("IPython.display").display
    handle = display({"text/plain": "starting"}, raw=True, display_id=True)

    def show(now: Progress) -> None:
        text = describe(now)
        bar = f'<progress value="{now.fraction:.3f}"></progress> {text}'
        handle.update({"text/plain": text, "text/html": bar}, raw=True)

    return show


def _line_printer(console: Console) -> Callable[[Progress], None]:
    last = time.monotonic()

    def show(now: Progress) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            console.print(describe(now), soft_wrap=True)

    return show
