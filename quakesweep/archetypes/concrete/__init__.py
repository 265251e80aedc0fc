"""Existing concrete frames, and the steel systems that are added to them."""
