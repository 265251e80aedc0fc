"""A hash of frozen data that is the same in any process and on any machine."""

import hashlib
from dataclasses import fields, is_dataclass


def digest_of(value: object) -> str:
    return hashlib.sha256(_canonical(value).encode()).hexdigest()


def _canonical(value: object) -> str:
    if is_dataclass(value):
        # Defaults too: if one changes, so does the model.
        parts = (f"{f.name}={_canonical(getattr(value, f.name))}" for f in fields(value))
        return f"{type(value).__name__}({','.join(parts)})"
    if isinstance(value, tuple):
        return f"({','.join(map(_canonical, value))})"
    if isinstance(value, int | float):
        # The last digits of a float differ between machines.
        return f"{value + 0.0:.10g}"
    return repr(value)
