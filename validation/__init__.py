"""Published values beside ours. `python -m validation` writes docs/validation.md.

A file in `cases/` defines `run()`, which yields one `Case` for each table of the page.
"""

from validation.case import Case, Plot, Row, Unavailable, shared

__all__ = ["Case", "Plot", "Row", "Unavailable", "shared"]
