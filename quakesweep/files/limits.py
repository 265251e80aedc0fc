"""Limits on input, well above real use. Each is checked before the memory is spent."""

MB = 1_000_000

STUDY_BYTES = 2 * MB
TABLE_BYTES = 20 * MB
RECORD_BYTES = 64 * MB
ARCHIVE_BYTES = 1000 * MB
"""A zip file, packed or unpacked."""

FILES = 10_000
"""In one suite, folder or zip file."""
SAMPLES = 2_000_000
"""In one record: over five hours at 100 samples a second."""
SUITE_SAMPLES = 50_000_000

STOREYS = 60
BAYS = 20
CASES = 100_000
