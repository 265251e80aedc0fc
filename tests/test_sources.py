"""No change to the product may change a result and leave its key as it was."""

import ast
import importlib.metadata
import pickle
from pathlib import Path

import pytest

import quakesweep
from quakesweep import sources
from quakesweep.engine import solver_version
from quakesweep.errors import RunError
from quakesweep.storage import versions
from quakesweep.workflows import tasks

PACKAGE = Path(quakesweep.__file__).parent
DESIGN = sources.design_sources()
ANALYSIS = sources.analysis_sources(DESIGN)

# Imports that cannot reach a result.
ONLY_NAMES_THE_VERSION = {"_version.py", "storage/versions.py", "sources.py"}
# The first serves cubes. The second only chooses which jobs to ask for, and each has its key.
NOT_FOLLOWED = {"_accessor_hook.py", "workflows/pipeline.py"}


def imports(node):
    """Also those within functions, but not those for the type checker alone."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert not node.level, "a relative import would escape this test"
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        yield from (name for child in node.orelse for name in imports(child))
    else:
        yield from (name for child in ast.iter_child_nodes(node) for name in imports(child))


def imported_files(name):
    """With the `__init__.py` of each package on the way."""
    for dotted in imports(ast.parse(DESIGN[name])):
        package, *parts = dotted.split(".")
        for depth in range(1, len(parts) + 1) if package == "quakesweep" else ():
            stem = "/".join(parts[:depth])
            yield from (f for f in (f"{stem}.py", f"{stem}/__init__.py") if (PACKAGE / f).exists())


def escapes(covered):
    followed = (name for name in covered if name.endswith(".py") and name not in NOT_FOLLOWED)
    return {
        (name, other)
        for name in followed
        for other in imported_files(name)
        if other not in covered and other not in ONLY_NAMES_THE_VERSION
    }


def test_the_digests_cover_the_solvers_process_and_all_that_it_imports():
    assert {"cluster/worker/child.py", "workflows/tasks.py"} <= ANALYSIS.keys()
    assert escapes(DESIGN) == set()
    # Only the task that designs makes this import.
    assert escapes(ANALYSIS) == {("workflows/tasks.py", "archetypes/__init__.py")}


CODE = '"""Doc."""\n\ndef step(x=1.0):\n    """Doc."""\n    return 2 * x  # why\n'


def changed(folder, name, before, after):
    """Whether designs, and whether analyses, take other keys."""
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    digests = []
    for text in (before, after):
        (folder / name).write_bytes(text.encode())
        found = sources.design_sources(folder)
        digests.append((sources.digest(found), sources.digest(sources.analysis_sources(found))))
    return tuple(one != other for one, other in zip(*digests, strict=True))


@pytest.mark.parametrize(
    ("name", "designs", "analyses"),
    [
        ("engine/dynamic.py", True, True),
        ("model/laws.py", True, True),
        ("records/record.py", True, True),
        ("sections/catalogue.csv", True, True),
        ("storage/codec.py", True, True),
        ("workflows/tasks.py", True, True),
        ("workflows/pipeline.py", True, True),
        ("a_new_package/laws.py", True, True),
        ("design/tpmc.py", True, False),
        ("devices/library/brb.py", True, False),
        ("report/page.py", False, False),
        ("workflows/ida/guess.py", False, False),
        ("engine/__pycache__/dynamic.pyc", False, False),
    ],
)
def test_a_changed_default_changes_the_keys_that_it_can_reach(tmp_path, name, designs, analyses):
    assert changed(tmp_path, name, CODE, CODE.replace("1.0", "1.1")) == (designs, analyses)


@pytest.mark.parametrize(
    ("old", "new"), [("why", "because"), ("Doc.", "More."), ("2 * x", "(2*x)"), ("\n", "\r\n")]
)
def test_runs_outlive_comments_docstrings_layout_and_line_endings(tmp_path, old, new):
    _, analyses = changed(tmp_path, "engine/dynamic.py", CODE, CODE.replace(old, new))
    assert not analyses


@pytest.fixture
def install(monkeypatch):
    """Pretend that a package has another version, and give the version in the analyses' keys."""
    real = importlib.metadata.version

    def forget():
        for function in (solver_version, sources.numerics, tasks._version):
            function.cache_clear()

    def pretend(**others):
        monkeypatch.setattr(importlib.metadata, "version", lambda n: others.get(n) or real(n))
        forget()
        return tasks.Analyses().version

    yield pretend
    forget()


def test_the_keys_follow_the_solvers_binary_and_not_its_wrapper(install):
    usual = install()
    assert install(openseespy="9.9") == usual
    assert "OpenSeesPy 9.9 " in install(openseespylinux="9.9", openseespymac="9.9")
    assert versions.versions()["OpenSeesPy"] == versions.stamp()["solver_version"] == "9.9"


@pytest.mark.parametrize("library", ["numpy", "scipy"])
def test_the_keys_follow_the_minor_version_of_a_numerical_library(install, library):
    first, patched, later = (install(**{library: v}) for v in ("9.1.0", "9.1.4", "9.2.0"))
    assert first == patched != later


def test_the_keys_follow_the_source(install, monkeypatch):
    usual = install()
    monkeypatch.setattr(sources, "analysis_digest", lambda: "edited")
    assert install() != usual


def test_a_solver_refuses_to_work_on_files_that_were_edited_meanwhile(monkeypatch):
    sent = pickle.dumps(tasks.Analyses())
    monkeypatch.setattr(versions, "source_digest", lambda: "edited")
    with pytest.raises(RunError, match="Start it again"):
        pickle.loads(sent).load_solver()
