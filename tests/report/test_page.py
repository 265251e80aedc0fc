import json
import os
import shutil
import subprocess
from html.parser import HTMLParser
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest

from quakesweep import InputError, Study, report
from quakesweep.report.summary import summarise
from quakesweep.study_file import load_study
from quakesweep.workflows import Runner
from tests.report.studies import NAME
from tests.workflows.stand_ins import INSTANT, UNDESIGNABLE_STOREYS, UNSTABLE_STOREYS
from tests.workflows.studies import tables


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def values(self, attribute):
        return [found[attribute] for _, found in self.tags if attribute in found]


def written(cube, folder, results=None):
    return Page(report.write_report(cube, folder / "report.html", results).read_text("utf-8"))


@pytest.fixture(scope="module")
def page(real):
    return Page((real.out / "report.html").read_text("utf-8"))


def test_the_verdict_comes_first_then_the_sweep_then_the_cases(page, cube):
    assert page.values("id")[:5] == ["verdict", "comparisons", "cases", "case-1", "case-2"]
    top = page.text[: page.text.index("Before you use")]
    assert all(f"{acmr:.2f}" in top for acmr in cube["acmr"].values)
    for part in ("Design checks", "Solver health", "damping.ratio = 0.02", "Only a part of the 44"):
        assert part in page.text


def test_the_page_is_whole_in_itself(page):
    assert all(source.startswith("data:") for source in page.values("src"))
    links = [link for link in page.values("href") if not link.startswith("data:")]
    assert links and {link.removeprefix("#") for link in links} <= set(page.values("id"))
    assert page.values("alt").count("The frame and its hinges") == 2


def test_users_text_stays_text(page, cube, tmp_path):
    odd = cube.assign_coords(device=[NAME, r"$\frac{ & </text>$"])
    for one in (page, written(odd, tmp_path), Page(odd.quakesweep._repr_html_())):
        assert NAME in one.text and "script" not in [tag for tag, _ in one.tags]
    image = written(odd, tmp_path).values("src")[0]
    assert NAME in ElementTree.fromstring(unquote(image.partition(",")[2])).itertext()


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium on PATH")
def test_a_browser_has_nothing_to_say(real, tmp_path):
    """The page's own policy forbids requests, so the browser would log any that it tried."""
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)

    def log(path):
        own = [f"--user-data-dir={tmp_path / path.stem}", "--enable-logging=stderr", "--dump-dom"]
        done = subprocess.run(
            ["chromium", *flags, *own, path.as_uri()], capture_output=True, text=True, timeout=180
        )
        assert "FEMA P695" in done.stdout
        return done.stderr

    html = (real.out / "report.html").read_text("utf-8")
    (tmp_path / "spoilt.html").write_text(html + '<img src="logo.png">', "utf-8")
    assert "CONSOLE" in log(tmp_path / "spoilt.html")
    assert "CONSOLE" not in log(real.out / "report.html")


def test_failed_cases_and_runs_are_told(stripes, tmp_path):
    cube = stripes.sel(ratio=0.02).copy(deep=True)
    cube["outcome"][0, 1, 2], cube["run_message"][0, 1, 2] = "crashed", "element 7 has no length"
    summary = summarise(cube)
    assert summary.has_failures and summary.verdict != "pass"
    assert summary.cautions[:2] == [
        "1 of 3 cases not designed.",
        "The solver failed in 1 of 24 runs (1 crashed).",
    ]
    text = written(cube, tmp_path).text
    assert "No section is strong enough." in text and "element 7 has no length" in text


def test_a_large_report_draws_the_cases_that_did_not_pass(stripes, tmp_path, monkeypatch):
    monkeypatch.setattr("quakesweep.report.page.MOST_DRAWN", 1)
    monkeypatch.setattr("quakesweep.report.page.MOST_CASES", 3)
    monkeypatch.setattr("quakesweep.report.page.sweep_images", lambda cube: [])
    cube = stripes.copy(deep=True)
    cube["verdict"][:] = [["pass", "fail"], ["pass", "fail"], ["", ""]]
    page = written(cube, tmp_path)
    marks = [found.get("id", tag) for tag, found in page.tags if tag == "img" or "id" in found]
    assert marks[2:6] == ["case-1", "case-2", "img", "case-3"] and "case-4" not in marks
    assert "the first 3 of 6 cases" in page.text


def test_a_search_for_q_puts_its_answer_first_until_another_run(stripes, tmp_path):
    cube = stripes.sel(storeys=13)
    finding = {"system": "", "status": "bracketed", "headline": "q = 4.25", "notes": []}
    (tmp_path / "results.nc").touch()
    (tmp_path / "qfactor.json").write_text(json.dumps({"findings": [finding]}))
    assert "q = 4.25" in written(cube, tmp_path, tmp_path).text
    os.utime(tmp_path / "qfactor.json", (0, 0))
    assert "q = 4.25" not in written(cube, tmp_path, tmp_path).text


def test_a_place_that_cannot_be_written_is_named(stripes, tmp_path):
    with pytest.raises(InputError, match="Cannot write"):
        report.write_report(stripes.sel(storeys=13), tmp_path / "nowhere" / "report.html")


def test_a_notebook_shows_studies_designs_and_frames(real):
    study = Study.load(real.file)
    designs = study.design()
    assert f"{NAME}: 2 cases" in Page(study._repr_html_()).text
    assert "device=freedam" in Page(designs._repr_html_()).text
    frame = Page(designs[1]._repr_html_())
    assert frame.values("alt") == ["Elevation"]
    assert designs[1].frame.summary.members[0].section in frame.text
    assert len(repr(study) + repr(designs)) < 600


SAMPLE = {"count": 13, "damping.ratio": {"distribution": "uniform", "low": 0.01, "high": 0.05}}
LISTED = [{"case": "a", "frame.bays": [6.0, 7.0]}, {"case": "b", "model.joint_zones": False}]
ODD_STUDIES = {
    "one case and record": tables(sweep=None, records={"count": 1}),
    "none designed": tables(sweep={"frame.storeys": [UNDESIGNABLE_STOREYS]}),
    "none analysed": tables(sweep={"frame.storeys": [UNSTABLE_STOREYS]}, pushover={}),
    "no collapse": tables(
        sweep=None, ida={"mode": "stripes", "stripes": [0.1], "scaling": "record"}
    ),
    "all collapse": tables(sweep=None, ida={"mode": "stripes", "levels": [50.0]}),
    "median only": tables(sweep={"records.count": [2, 3]}, ida={"mode": "p695"}),
    "sampled": tables(sweep={"sample": SAMPLE}, ida=None, p695=None),
    "listed": tables(
        sweep={"cases": LISTED}, ida=None, p695=None, pushover={"patterns": ["uniform"]}
    ),
}


@pytest.fixture(scope="module")
def runner(tmp_path_factory):
    with Runner(load_study(tables()), tmp_path_factory.mktemp("odd"), analyses=INSTANT) as opened:
        yield opened


@pytest.mark.parametrize("name", ODD_STUDIES)
def test_a_study_of_any_shape_has_a_report(name, runner, tmp_path):
    cube = runner.run(load_study(ODD_STUDIES[name]))
    page = written(cube, tmp_path)
    sections = [place for place in page.values("id") if place.startswith("case-")]
    assert len(sections) == len(cube.quakesweep.cases()) == cube["case_status"].size
    assert not {"nan", "inf", "None"} & set(page.text.partition("Study file\n{")[0].split())
