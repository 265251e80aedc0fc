"""Numbers as people and Fortran write them."""

import math
import re

_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?", re.ASCII)
FULL_WIDTH = {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)}
"""East Asian keyboards type wide digits and brackets."""
_SPELLING = FULL_WIDTH | str.maketrans({"\u2212": "-", "\u2013": "-", "E": "e", "D": "e", "d": "e"})
# 1,234.5 or 1.234,5 or 1 234,5: with both marks, or with a space, only one reading is possible.
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,.' \xa0\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


def parse_number(text: str) -> float | None:
    """The finite number in `text`, whose decimal mark may be a comma; None if there is none."""
    text = text.strip().translate(_SPELLING)
    if (grouped := _GROUPED.fullmatch(text)) and not may_be_thousands(text):
        text = text.replace(grouped[1], "")
    text = text.replace(",", ".")
    return float(text) if _NUMBER.fullmatch(text) and math.isfinite(float(text)) else None


def may_be_thousands(text: str) -> bool:
    """Whether this is like 2,475 or 2.475: a whole number in one country, a fraction in another."""
    return bool(_THOUSANDS.fullmatch(text))
