"""Existing concrete frames and their retrofits."""
