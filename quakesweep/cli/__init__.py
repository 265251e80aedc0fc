"""The `quakesweep` command. Each command imports what it needs when it runs, so help is quick."""

from quakesweep.cli.app import app, main

__all__ = ["app", "main"]
