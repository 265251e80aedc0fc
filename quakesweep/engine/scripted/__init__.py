"""Analyses of a user's own model. They take no shortcut, since they know nothing of its parts."""
