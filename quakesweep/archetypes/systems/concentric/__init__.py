"""Frames with concentric braces or panels, alone or beside a moment frame."""
