"""Frames with eccentric braces and links."""
