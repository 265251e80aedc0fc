"""Loading OpenSeesPy. Nothing else in the package imports it."""

import contextlib
import ctypes
import importlib
import importlib.metadata
import importlib.util
import os
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from quakesweep.errors import AnalysisError

# In the order in which they need each other.
_BUNDLED_LIBRARIES = ("libquadmath", "libgfortran", "libblas")
_BINARY_PACKAGES = {"linux": "openseespylinux", "darwin": "openseespymac", "win32": "openseespywin"}


@cache
def solver_version() -> str:
    """That of the solver's binary, found without loading it.

    `openseespy` is only a wrapper, which may install a later binary than its own number says.
    """
    with contextlib.suppress(KeyError, importlib.metadata.PackageNotFoundError):
        return importlib.metadata.version(_BINARY_PACKAGES[sys.platform])
    return importlib.metadata.version("openseespy")  # a build that holds its own binary


@cache
def opensees() -> Any:
    """The `openseespy.opensees` module, which holds one model per process."""
    if sys.platform == "linux":
        _load_bundled_libraries()
    try:
        with _no_open_port():
            return importlib.import_module("openseespy.opensees")
    except (ImportError, RuntimeError) as error:
        raise AnalysisError(
            f"OpenSeesPy does not load ({error}). It needs a 64-bit Python for which it has a "
            "wheel, such as 3.11 or 3.12: install quakesweep in a new environment of one of those."
        ) from error


def solver_function(name: str) -> Any:
    return getattr(opensees(), name)


@contextlib.contextmanager
def _no_open_port() -> Iterator[None]:
    """The Linux wheel starts MPI, which listens on every interface for peers that never come."""
    import psutil

    def listening() -> set[int]:
        found = psutil.Process().net_connections("tcp4") if sys.platform == "linux" else []
        return {c.fd for c in found if c.status == psutil.CONN_LISTEN and c.laddr[0] == "0.0.0.0"}

    before = listening()
    yield
    for descriptor in listening() - before:
        # MPI polls it once more at exit, and aborts if it is closed. An idle pipe does as well.
        os.dup2(os.pipe()[0], descriptor, inheritable=False)


def _load_bundled_libraries() -> None:
    # The 3.7.1 wheel ships BLAS, but its own LAPACK looks for it on the system only.
    package = importlib.util.find_spec("openseespylinux")
    if package is None or package.origin is None:
        return
    for name in _BUNDLED_LIBRARIES:
        for library in Path(package.origin).parent.glob(f"lib/{name}.so*"):
            # If it matters, the import that follows fails with the better message.
            with contextlib.suppress(OSError):
                ctypes.CDLL(str(library), mode=ctypes.RTLD_GLOBAL)
