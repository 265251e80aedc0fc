"""Incremental dynamic analysis as searches that ask for runs and never start one."""

from quakesweep.study_file.tables.ida import IdaSettings, expected_runs
from quakesweep.workflows.ida.planning import IdaPlan, plan
from quakesweep.workflows.ida.trials import Search, Trial

__all__ = ["IdaPlan", "IdaSettings", "Search", "Trial", "expected_runs", "plan"]
