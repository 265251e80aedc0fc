"""A study's folder and what is kept in it. docs/clusters.md describes the format."""

from quakesweep.workflows.store.analyses import Store
from quakesweep.workflows.store.folder import Folder
from quakesweep.workflows.store.journal import CaseEntry, CaseStatus, Journal, RunLink, Sweep
from quakesweep.workflows.store.lines import Entry

__all__ = ["CaseEntry", "CaseStatus", "Entry", "Folder", "Journal", "RunLink", "Store", "Sweep"]
