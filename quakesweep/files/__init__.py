"""Users' files, as people save them: text in any usual encoding, TOML and tables."""

from quakesweep.files import limits
from quakesweep.files.numbers import parse_number
from quakesweep.files.tables import Row, Sheet, plain_name, read_table
from quakesweep.files.text import decode, exists, read_bytes, read_text, resolve
from quakesweep.files.toml import read_toml

__all__ = [
    "Row",
    "Sheet",
    "decode",
    "exists",
    "limits",
    "parse_number",
    "plain_name",
    "read_bytes",
    "read_table",
    "read_text",
    "read_toml",
    "resolve",
]
