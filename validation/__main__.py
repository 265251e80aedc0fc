"""Run validation cases and write docs/validation.md."""

import argparse
import contextlib
import io
import sys
import traceback
from collections.abc import Sequence

from quakesweep.errors import suggest
from validation import cases
from validation.case import ROOT, Unavailable
from validation.page import page, reason_for
from validation.store import Store, write


def main(arguments: Sequence[str], store: Store) -> int:
    """0 if every case ran and every miss has its reason, else 1."""
    parser = argparse.ArgumentParser("python -m validation", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of: {', '.join(store.files)}")
    parser.add_argument("--page", action="store_true", help="only write the page; run nothing")
    options = parser.parse_args(arguments)
    for name in options.names:
        if name not in store.files:
            parser.error(f"There is no case file '{name}'. {suggest(name, store.files)}")
    sound = [_run(store, name) for name in ([] if options.page else options.names or store.files)]

    stored = {name: store.read(name) for name in store.files}
    results = [result for found in stored.values() for result in found]
    never_run = [name for name, found in stored.items() if not found]
    write(store.docs / "validation.md", page(results, never_run))
    return 0 if all(sound) else 1


def _run(store: Store, name: str) -> bool:
    try:
        # OpenSees writes a few lines for every step that it retries.
        with contextlib.redirect_stderr(io.StringIO()):
            results = store.run(name)
    except Unavailable as reason:
        print(f"{name}: not run, as {reason}. Its stored results stay.")
        return True
    except Exception:  # One broken file must not cost the others their run.
        traceback.print_exc()
        print(f"{name}: FAILED. Its stored results stay.")
        return False
    for result in results:
        print(f"{name}: {result.title}")
        for row in result.rows:
            verdict = f"  MISS: {reason_for(row)[:60]}" if row.missed else ""
            print(
                f"  {row.quantity}: {row.ours:.4g} / {row.published:.4g} = {row.ratio:.3f}{verdict}"
            )
    return not any(result.unexplained for result in results)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:], Store(cases, ROOT / "validation" / "results", ROOT / "docs")))
