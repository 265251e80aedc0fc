"""A study's folder and what is kept in it. docs/clusters.md describes the format."""

from quakesweep.storage.analyses import Store
from quakesweep.storage.folder import Folder
from quakesweep.storage.journal import CaseEntry, CaseStatus, Journal, RunLink, Sweep
from quakesweep.storage.lines import Entry

__all__ = ["CaseEntry", "CaseStatus", "Entry", "Folder", "Journal", "RunLink", "Store", "Sweep"]
