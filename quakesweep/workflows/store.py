"""For programs that import these names from here. See `quakesweep.storage`."""

from quakesweep.storage import CaseEntry, CaseStatus, Entry, Folder, Journal, RunLink, Store, Sweep

__all__ = ["CaseEntry", "CaseStatus", "Entry", "Folder", "Journal", "RunLink", "Store", "Sweep"]
