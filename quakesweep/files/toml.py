"""TOML, with syntax errors told in the terms of what was probably meant."""

import re
import tomllib
from typing import Any

from quakesweep.errors import InputError
from quakesweep.files import limits
from quakesweep.files.text import AnyPath, read_text

_MOST_ERRORS = 20
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
_ONE_LINE = re.compile(r"""\s*[\w."' -]+[=:]""")
_CURES = (
    ("[\u2018\u2019\u201c\u201d\u201e]", 'Use straight quotes, as in "text".'),
    ("[\u2013\u2014\u2212]", "Use a plain hyphen for the dash or minus sign."),
    (r"=\s*-?\d+,\d+\s*$", "Write a decimal point, as in 3.5; a list goes in [ ]."),
    (r"=.*\d\s*;\s*\d", "Separate a list's values by commas, with decimal points: [3.5, 4.0]."),
    (r'=.*"[^"]*\\', "Write paths with / in place of the backslash."),
    (r"(?i)=\s*(true|false|yes|no)\s*$", "Write true or false, in lower case."),
    (r"[=\[,]\s*-?\.\d|\d\.\s*([,\]]|$)", "Put a digit on both sides of the point, as in 0.5."),
    (r"=\s*-?[\d.]+\s*(%|(?![eE][-+\d])[a-zA-Z])", "Give the number alone, without its unit."),
    (r"=\s*[^\[{]*\d\s*,", "A list goes in brackets, as in [4, 8]."),
    (r"=\s*\[?\s*[^\W\d]", 'Text goes in quotes, as in "text".'),
    (r"=\s*$", "Give a value, or remove the line."),
    (r"^[^=\[]*:", "Write key = value, with = in place of the colon."),
    (r"^\s*(//|;|%)", "A comment starts with #."),
    (r"^\s*\w+ +\w[\w ]*=", "Join the words of a key with _."),
)


def read_toml(path: AnyPath) -> dict[str, Any]:
    """The tables of a TOML file. One InputError lists its faulty lines."""
    lines = read_text(path, limits.STUDY_BYTES).split("\n")
    errors: list[str] = []
    while len(errors) < _MOST_ERRORS:
        try:
            tables = tomllib.loads("\n".join(lines))
        except tomllib.TOMLDecodeError as error:
            place = _PLACE.search(str(error))
            index = int(place[1]) - 1 if place and place[1] else len(lines) - 1
            line = lines[index]
            # Text pasted from a page or a PDF has no-break spaces between its words.
            if (spaced := re.sub("[\xa0\u2007\u2009\u202f]", " ", line)) != line:
                lines[index] = spaced
                continue
            errors.append(f"{path}, line {index + 1}: {_explain(line, _PLACE.sub('', str(error)))}")
            # Past a line that opens or continues a longer value, further errors would be false.
            if not _ONE_LINE.match(line) or line.count("[") != line.count("]"):
                break
            lines[index] = ""
        except (RecursionError, ValueError):
            raise InputError(f"{path}: a value is too long or too deeply nested.") from None
        else:
            if not errors:
                _refuse_escaped_paths(path, lines)
                return tables
            break
    raise InputError("\n".join(errors))


def _explain(line: str, reason: str) -> str:
    code = line.partition("#")[0].strip()[:200]
    if reason.startswith(("Cannot overwrite", "Cannot declare", "Duplicate")):
        cure = "This is given twice. Keep one."
    else:
        cure = next((cure for sign, cure in _CURES if re.search(sign, code)), f"{reason}.")
    return f"cannot read '{code[:60]}'. {cure}" if code else f"{cure} Is a ] or a quote missing?"


def _refuse_escaped_paths(path: AnyPath, lines: list[str]) -> None:
    r"""In "records\north.at2", TOML takes \n for a line end, and says nothing."""
    for number, line in enumerate(lines, 1):
        if re.match(r'[^#"\']*=\s*"[^"\\]*\\[bfnrt][^"]*(\*|\.\w{2,4})"', line[:500]):
            raise InputError(
                f"{path}, line {number}: write paths with / in place of the backslash."
            )
