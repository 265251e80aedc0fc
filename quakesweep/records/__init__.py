"""Ground motions: readers, spectra, intensity measures and suites."""

from quakesweep.records.record import Record
from quakesweep.records.settings import RecordSettings
from quakesweep.records.spectra import response_spectrum
from quakesweep.records.suites import Suite, load_suite

__all__ = ["Record", "RecordSettings", "Suite", "load_suite", "response_spectrum"]
