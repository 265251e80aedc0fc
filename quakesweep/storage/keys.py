"""The keys of the store. Each covers everything that decides its result.

A `version` names the solver and digests the code that runs it: see `versions.engine_of`.
"""

import uuid

from pydantic import BaseModel

from quakesweep.engine import CollapseSettings, PushoverSettings, SolverSettings
from quakesweep.model.structure import Structure
from quakesweep.settings import is_users_own
from quakesweep.sources import source_digest
from quakesweep.storage.analyses import make_key


def design(inputs: BaseModel, version: str) -> str:
    """Any change to the product designs afresh. An unchanged model then finds its runs again."""
    return make_key("design", _describe(inputs), version, source_digest())


def reading(inputs: BaseModel) -> str:
    """Never stored: nobody knows which files a script will read, so each `Runner` runs it anew."""
    return make_key("reading", _describe(inputs))


def design_from_files(inputs: BaseModel, read: str, version: str) -> str:
    return make_key("design", design(inputs, version), read)


def time_step(setup: str, record_digest: str, scale: float) -> str:
    return make_key("time-step", setup, record_digest, repr(scale))


def model(digest: str) -> str:
    return f"model/{digest}"


def record(digest: str) -> str:
    return f"record/{digest}"


def modes(model: Structure, version: str) -> str:
    return make_key("modes", model.digest, version)


def pushover(
    model: Structure,
    pattern: str,
    settings: PushoverSettings,
    collapse: CollapseSettings,
    version: str,
) -> str:
    common = settings.model_dump_json(exclude={"patterns"})
    return make_key("pushover", model.digest, pattern, common, collapse.model_dump_json(), version)


def setup(
    model: Structure, solver: SolverSettings, collapse: CollapseSettings, version: str
) -> str:
    """The part of a run's key that is the same for a whole case."""
    settings = (solver.model_dump_json(), collapse.model_dump_json())
    return make_key("setup", model.digest, *settings, version)


def run(setup: str, record_digest: str, scale: float, tail: bool) -> str:
    return make_key("run", setup, record_digest, repr(scale), repr(tail))


def _describe(value: object) -> str:
    kind = type(value)
    if isinstance(value, BaseModel):
        if is_users_own(kind):
            # We cannot tell when a user's own device has been edited, so it is always designed.
            return uuid.uuid4().hex
        # A rule may treat a stated value and the same one by default differently.
        parts = (
            f"{name}{'=' if name in value.model_fields_set else '~'}{_describe(part)}"
            for name, part in value
        )
        return f"{kind.__module__}.{kind.__name__}({','.join(parts)})"
    if isinstance(value, tuple | list):
        return f"[{','.join(map(_describe, value))}]"
    return repr(value)
