"""Moment-resisting frames."""
