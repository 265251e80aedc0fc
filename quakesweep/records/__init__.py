"""Ground motions: readers, spectra, intensity measures, suites and their scaling."""

from quakesweep.records.compatibility import Compatibility, check_compatibility, code_range
from quakesweep.records.readers import read_record
from quakesweep.records.record import Record
from quakesweep.records.settings import RecordSettings
from quakesweep.records.spectra import response_spectrum
from quakesweep.records.suites import Suite, load_suite, load_target
from quakesweep.records.targets import Target, read_target, site_target

__all__ = [
    "Compatibility",
    "Record",
    "RecordSettings",
    "Suite",
    "Target",
    "check_compatibility",
    "code_range",
    "load_suite",
    "load_target",
    "read_record",
    "read_target",
    "response_spectrum",
    "site_target",
]
