"""What the solvers print, under the name of the job that printed it."""

import contextlib
import json
import time
from pathlib import Path

from quakesweep.cluster.worker.messages import Job, Reply

_LARGEST = 20_000_000


def log_reply(path: Path, job: Job, reply: Reply) -> None:
    """Once the log is large it becomes `<name>.1`. A log that cannot be written stops nothing."""
    if not (reply.output or reply.failed):
        return
    verdict = f": {json.loads(reply.text)['message']}" if reply.failed else ""
    with contextlib.suppress(OSError):
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(f"== {time.strftime('%F %T')} {job.label}{verdict}\n{reply.output}\n")
            is_full = log.tell() > _LARGEST
        if is_full:
            path.replace(f"{path}.1")
