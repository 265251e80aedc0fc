"""Digests of the product's own files, so that no change to it can leave a key as it was.

The lists name what is left out, and so a new package counts from the day it is added.
tests/test_sources.py checks that no file which counts imports one that does not.
"""

import ast
import hashlib
import importlib.metadata
import sys
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path, PurePosixPath

_PACKAGE = Path(__file__).parent

# Records are keyed by their samples. Calibration only writes a study file. The rest only reads
# results, or asks for them.
_DECIDES_NOTHING = (
    *("assessment", "calibration", "cli", "cluster", "report", "storage", "studies", "study_file"),
    *("workflows", "records/data", "engine/export", "study.py", "__main__.py", "_version.py"),
)
# These make up a job, do it and store it.
_BUT_THESE = (
    *("cluster/__init__.py", "cluster/worker"),
    *(f"storage/{name}.py" for name in ("__init__", "analyses", "codec", "folder", "journal")),
    *("storage/keys.py", "storage/lines.py"),
    *(f"workflows/{name}.py" for name in ("__init__", "pipeline", "tasks")),
)
# All that they decide of an analysis is in its model, whose digest is in its key.
_DESIGNS_ONLY = ("archetypes", "design", "devices", "scripts")


def design_sources(package: Path = _PACKAGE) -> dict[str, bytes]:
    """The code and data that can decide a design, by their path in the package."""
    found = {}
    for path in package.rglob("*"):
        name = path.relative_to(package).as_posix()
        is_litter = "__pycache__" in name or path.name.startswith(".") or name.endswith("~")
        counts = _is_in(name, _BUT_THESE) or not _is_in(name, _DECIDES_NOTHING)
        if counts and not is_litter and path.is_file():
            found[name] = path.read_bytes().replace(b"\r\n", b"\n")
    return found


def analysis_sources(sources: Mapping[str, bytes]) -> dict[str, bytes]:
    """Those among `sources` that can decide the modes, a pushover or a time history of a model.

    Runs are costly, so their comments, docstrings and layout are left out.
    """
    return {
        name: _bare_code(content) if name.endswith(".py") else content
        for name, content in sources.items()
        if not _is_in(name, _DESIGNS_ONLY)
    }


def digest(sources: Mapping[str, bytes]) -> str:
    whole = hashlib.sha256()
    for name, content in sorted(sources.items()):
        whole.update(name.encode() + b"\0" + hashlib.sha256(content).digest())
    return whole.hexdigest()[:16]


@cache
def source_digest() -> str:
    """Of all that a design rests on, which includes all that an analysis does."""
    return digest(_installed())


@cache
def analysis_digest() -> str:
    return digest(analysis_sources(_installed()))


def engine_revision() -> int:
    """Changes with all, beside the solver, that an analysis runs on. It has no order."""
    parts = " ".join((analysis_digest(), *numerics().values()))
    # Few enough digits for any program that reads a cube to hold them exactly.
    return int(hashlib.sha256(parts.encode()).hexdigest()[:12], 16)


@cache
def numerics() -> dict[str, str]:
    """To the minor version, within which these keep their algorithms."""
    libraries = {name: importlib.metadata.version(name.lower()) for name in ("NumPy", "SciPy")}
    return {
        "Python": f"{sys.version_info.major}.{sys.version_info.minor}",
        **{name: ".".join(version.split(".")[:2]) for name, version in libraries.items()},
    }


@cache
def _installed() -> dict[str, bytes]:
    """Read once, so that both digests are of the same files."""
    return design_sources()


def _is_in(name: str, places: Iterable[str]) -> bool:
    return any(map(PurePosixPath(name).is_relative_to, places))


def _bare_code(source: bytes) -> bytes:
    try:
        tree = ast.parse(source)
    except SyntaxError:
        return source  # a stray file, which nothing can import
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            node.body = [
                statement
                for statement in node.body
                if not (
                    isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
                )
            ]
    return ast.dump(tree).encode()
