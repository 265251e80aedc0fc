"""Write the key tables of docs/study-file.md, and docs/study.schema.json, from the schema.

python -m tools.study_reference [--check]
"""

import json
import re
import sys
from pathlib import Path

from quakesweep import devices
from quakesweep.study_file import schema
from quakesweep.study_file.json_schema import json_schema, summary
from quakesweep.study_file.sampling import Distribution, Sample
from quakesweep.workflows.sensitivity.moves import spread_text

DOCS = Path(__file__).resolve().parents[1] / "docs"
MARK = "<!-- From here on, `python -m tools.study_reference` writes this page. -->\n"
_FIRST = ("frame", "device", "joint", "site", "loads", "design", "members")
_BOUNDS = {"gt": ">", "ge": "≥", "lt": "<", "le": "≤"}


def pages():
    """The current text of each file."""
    page = DOCS / "study-file.md"
    introduction = page.read_text(encoding="utf-8").partition(MARK)[0]
    return {
        page: introduction + MARK + "\n".join(_reference()),
        DOCS / "study.schema.json": json.dumps(json_schema(), indent=1) + "\n",
    }


def _reference():
    sources = {}
    yield ""
    for name in dict.fromkeys([*_FIRST, *schema.TABLES]):
        table = schema.TABLES[name]
        if name in schema.DEVICE_TABLES[1:]:
            yield f"### `[{name}]`\n\nA second device, at the beam ends. Its keys are as above.\n"
        elif name in schema.DEVICE_TABLES:
            yield f"### `[{name}]`\n"
            yield "`type` names the device. [Devices](devices.md) lists the keys of each.\n"
            yield ", ".join(f"`{kind}`" for kind in sorted(devices.catalogue())) + "\n"
        else:
            about = re.sub(r"^The `\[\w+\]` table(\. ?|[:,] (\w))", _capital, summary(table))
            yield f"### `[{name}]`\n" + f"\n{about}\n" * bool(about)
            yield from _keys(table, name, sources)
    yield "### `[sweep.sample]`\n"
    yield from _keys(Sample, None, sources)
    yield "Each sampled key takes a list of equally likely choices, or a table of these:\n"
    yield from _keys(Distribution, None, sources)
    yield "### Sources of the defaults\n"
    yield from (f"{number}. {source}" for source, number in sources.items())
    yield ""


def _capital(match):
    return (match[2] or "").upper()


def _keys(table, name, sources):
    rows = []
    for key, field in schema.fields(table):
        extra = field.json_schema_extra or {}
        origin = extra.get("origin", "")
        if source := extra.get("source"):
            origin += f" [{sources.setdefault(source, len(sources) + 1)}]"
        choices = schema.choices(f"{name}.{key}") if name else schema.names_in([field])
        bounds = [
            f"{sign} {getattr(limit, word):g}"
            for limit in field.metadata
            for word, sign in _BOUNDS.items()
            if hasattr(limit, word)
        ]
        allowed = ", ".join([*(f"`{choice}`" for choice in choices), *bounds])
        cells = [f"`{key}`", _default(key, field), allowed, field.description or "", origin]
        cells.append(spread_text(field))
        rows.append(f"| {' | '.join(cell.replace('|', '&#124;') for cell in cells)} |")
    if rows:
        yield from ("| Key | Default | Values | Meaning | Origin | Range |", "|---" * 6 + "|")
        yield from (*rows, "")


def _default(key, field):
    if field.is_required():
        return "required in that table" if "." in key else "required"
    default = field.get_default(call_default_factory=True)
    return "" if default is None else f"`{json.dumps(default, default=str)}`"


if __name__ == "__main__":
    stale = {
        p: text for p, text in pages().items() if not p.exists() or p.read_text("utf-8") != text
    }
    if stale and "--check" in sys.argv:
        sys.exit(f"Out of date: {', '.join(p.name for p in stale)}. Run without --check.")
    for path, text in stale.items():
        path.write_text(text, encoding="utf-8")
