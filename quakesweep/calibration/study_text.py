"""The study that a calibration writes, ready for `quakesweep qfactor`."""

import json
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

from quakesweep.calibration.result import Calibration
from quakesweep.settings import Table

RATINGS = {
    "design_requirements": "the design rules",
    "test_data": "the tests",
    "modelling": "the model",
}
_SEARCH = """
# With no keys, this makes the performance groups of FEMA P695. `quakesweep plan` lists them.
[archetype_space]

[records]
suite = "p695-far-field"

[qfactor]
lowest = 1.0
highest = 12.0
step = 0.5
"""


def study_text(calibration: Calibration, ratings: Mapping[str, str] | None = None) -> str:
    """`ratings` are keys of `[p695]`. Those left out are written as comments."""
    device, stated = calibration.device, ratings or {}
    # As JSON, a name cannot leave its comment.
    names = ", ".join(json.dumps(one.test.name) for one in calibration.comparisons)
    lines = [
        *_comment(f"The behaviour factor of a device that was calibrated on {names}."),
        "# Run it with: quakesweep qfactor study.toml --out q",
        *(line for text in calibration.warnings for line in ("#", *_comment(text))),
        f'name = "calibrated-{calibration.slot}"',
        "",
        "[frame]",
        f'archetype = "{device.archetype}"',
        "",
        *_comment(
            "Design scales the forces of the first specimen to what each storey needs, so q "
            f"changes the frame. Values are in {' and '.join(calibration.units)}. A pair is "
            "[positive, negative]."
        ),
        *_table("device", device, type=device.type),
        _SEARCH,
        "# Quality ratings, from A (superior) to D (poor). Without them, it is a screening.",
        "[p695]",
        *(
            f'{key} = "{stated[key]}"' if key in stated else f'# {key} = "B"  # of {subject}'
            for key, subject in RATINGS.items()
        ),
    ]
    return "\n".join(lines) + "\n"


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 100, initial_indent="# ", subsequent_indent="# ")


def _table(name: str, table: Table, **first: Any) -> Iterator[str]:
    given = first | {key: value for key, value in table if key in table.model_fields_set}
    yield f"[{name}]"
    inner = {key: given.pop(key) for key in list(given) if isinstance(given[key], Table)}
    yield from (f"{key} = {json.dumps(value)}" for key, value in given.items())
    for key, value in inner.items():
        yield ""
        yield from _table(f"{name}.{key}", value)
