"""Frames with pairs of linked columns."""
