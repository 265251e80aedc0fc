"""`python -m validation`, on case files of its own."""

import importlib
import math
import sys
import textwrap

import pytest

from validation import Row, cases
from validation.__main__ import main
from validation.case import ROOT
from validation.store import Store

GOOD = """
    rows = [Row("T1 | x", 1.0, 1.02, "s", 0.05, "Unused."), Row("V", 100, 150, "kN", 0.1, "Why.")]
    yield Case("A frame", "A book", "How.", rows, [Plot("curve", "A curve.", Figure())])
"""


@pytest.fixture
def project(tmp_path, monkeypatch):
    package = tmp_path / "own_cases"
    package.mkdir()
    (package / "__init__.py").touch()
    (package / "_helper.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    store = Store(importlib.import_module("own_cases"), tmp_path / "results", tmp_path / "docs")

    def run(*arguments, **files):
        for name, body in files.items():
            head = "from validation import *\nfrom matplotlib.figure import Figure\ndef run():\n"
            (package / f"{name}.py").write_text(head + textwrap.indent(textwrap.dedent(body), "  "))
            sys.modules.pop(f"own_cases.{name}", None)
        importlib.invalidate_caches()
        return main(arguments, store), (store.docs / "validation.md").read_text()

    yield run
    for name in [name for name in sys.modules if name.startswith("own_cases")]:
        del sys.modules[name]


def test_a_miss_stays_on_the_page_with_its_reason(project, tmp_path):
    status, page = project(good=GOOD)
    assert status == 0
    assert "| [A frame](#a-frame) | 2 | 1 | 1 |" in page
    assert "| V, kN | 100 | 150 | **1.500** | 10 % | (1) |\n\n1. Why." in page
    assert r"T1 \| x, s" in page
    assert "Unused" not in page
    assert (tmp_path / "docs/figures/validation-good-curve.png").exists()


def test_a_miss_without_a_reason_fails(project):
    status, page = project(bad='yield Case("B", "S", "", [Row("V", 1, 2, tolerance=0.1)])')
    assert (status, "Not explained." in page) == (1, True)


def test_one_file_runs_alone_and_the_others_keep_their_results(project):
    project(good=GOOD)
    other = 'yield Case("Other", "S", "", [Row("V", 1, 1)])'
    status, page = project("other", good="raise SystemExit(9)", other=other, later=other)
    assert status == 0
    assert all(text in page for text in ("## A frame", "## Other", "Not run yet: `later`"))
    assert project("--page") == (0, page)


@pytest.mark.parametrize(("body", "status"), [('shared("nothing.csv")', 0), ("1 / 0", 1)])
def test_a_file_that_cannot_run_keeps_its_results(project, body, status):
    _, page = project(good=GOOD)
    assert project(good=body) == (status, page)


def test_an_unknown_file_gets_a_suggestion(project, capsys):
    with pytest.raises(SystemExit):
        project("god", good=GOOD)
    assert "Did you mean 'good'?" in capsys.readouterr().err


def test_no_number_is_a_miss():
    assert Row("V", 1.0, math.nan, tolerance=0.5).missed
    assert Row("V", 0.0, 1.0, tolerance=0.5).missed
    assert not Row("V", 0.0, 0.0, tolerance=0.5).missed


def test_every_stored_miss_is_explained_and_every_plot_exists():
    store = Store(cases, ROOT / "validation/results", ROOT / "docs")
    results = [result for name in store.files for result in store.read(name)]
    assert results
    assert [row for result in results for row in result.unexplained] == []
    assert all((store.docs / image).exists() for result in results for image in result.plots)
