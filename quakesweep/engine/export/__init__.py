"""A model as a script that needs only OpenSeesPy and numpy."""

from quakesweep.engine.export.script import record_text, script_text

__all__ = ["record_text", "script_text"]
