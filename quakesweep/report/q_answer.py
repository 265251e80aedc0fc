"""The answer of a search for q, where a folder of results holds one."""

import base64
from pathlib import Path
from typing import Any, NamedTuple

from quakesweep.report.images import Image
from quakesweep.workflows.qfactor import FIGURE
from quakesweep.workflows.sensitivity.answer import q_answer


class Answer(NamedTuple):
    findings: list[dict[str, Any]]
    image: Image


def read_answer(results: Path) -> Answer | None:
    """None also if the answer is older than the cube: a later `run` has replaced its trials."""
    folder = results.parent if results.is_file() else results
    try:
        findings = (q_answer(folder) or {})["findings"]
        figure = (folder / FIGURE).read_bytes() if (folder / FIGURE).exists() else b""
    except (OSError, ValueError, KeyError):
        return None
    source = f"data:image/png;base64,{base64.b64encode(figure).decode()}" if figure else ""
    return Answer(findings, Image("Margins against q", source, []))
