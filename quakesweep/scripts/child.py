"""The script's process: `python -m quakesweep.scripts.child FOLDER`."""

import faulthandler
import json
import os
import random
import sys
from pathlib import Path

import numpy as np

from quakesweep.scripts.scratch import Scratch
from quakesweep.scripts.session import Session

# Tcl's own limit comes first, since it can name the line.
_AFTER_TCL_SECONDS = 2.0


def main(folder: Path) -> None:
    request = json.loads((folder / "request").read_text())
    scratch = Scratch(folder, Path(request.pop("path")))
    scratch.fill()
    session = Session(folder, scratch)
    os.chdir(scratch.script.parent)
    # A script that draws its properties at random must give the same model when a study resumes.
    random.seed(0)
    np.random.seed(0)  # noqa: NPY002
    stack = (folder / "stack").open("w")
    faulthandler.enable(stack)
    if scratch.script.suffix.lower() == ".py":
        from quakesweep.scripts.python import run_python

        faulthandler.dump_traceback_later(request.pop("timeout"), exit=True, file=stack)
        run_python(session, **request)
    else:
        from quakesweep.scripts.tcl import run_tcl

        seconds = request["timeout"] + _AFTER_TCL_SECONDS
        faulthandler.dump_traceback_later(seconds, exit=True, file=stack)
        run_tcl(session, **request)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
