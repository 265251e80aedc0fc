from dataclasses import replace

from quakesweep.engine import CollapseSettings, PushoverSettings, SolverSettings
from quakesweep.model import Damping
from quakesweep.settings import Table
from quakesweep.storage import keys
from quakesweep.study_file import load_study
from tests.workflows import stand_ins, studies


def inputs(**changes):
    return load_study(studies.tables(**changes)).cases[0].settings.inputs


def test_everything_that_decides_a_run_is_in_its_key():
    model = stand_ins.design_frame(inputs()).model
    usual = {"model": model, "solver": SolverSettings(), "collapse": CollapseSettings()}

    def key(record="abc", scale=1.0, tail=False, version="1", **changes):
        return keys.run(keys.setup(**usual | changes, version=version), record, scale, tail)

    variants = [
        key(),
        key(model=replace(model, damping=Damping(0.03))),
        key(solver=SolverSettings(profile="reference")),
        key(collapse=CollapseSettings(drift=0.08)),
        key(version="2"),
        key(record="abd"),
        key(scale=1.000001),
        key(tail=True),
    ]
    assert len(set(variants)) == len(variants)
    assert key(model=replace(model), solver=SolverSettings(profile="fast")) == key()


def test_one_more_pattern_keeps_the_other_pushovers():
    model = stand_ins.design_frame(inputs()).model
    one, two, longer = (
        keys.pushover(model, "modal", PushoverSettings(**settings), CollapseSettings(), "1")
        for settings in ({}, {"patterns": ("modal", "uniform")}, {"roof_drift": 0.2})
    )
    assert one == two != longer
    earlier = CollapseSettings(drift=0.05)
    assert one != keys.pushover(model, "modal", PushoverSettings(), earlier, "1")


def test_a_design_is_stale_after_any_change_to_its_inputs():
    changes = [{}, {"design": {"q": 3.0}}, {"device": {"type": "freedam"}}, {"site": {"ag": 0.11}}]
    assert len({keys.design(inputs(**change), "1") for change in changes}) == len(changes)
    assert keys.design(inputs(), "1") == keys.design(inputs(), "1")


def test_a_design_is_stale_after_any_change_to_the_product(monkeypatch):
    before = keys.design(inputs(), "1")
    monkeypatch.setattr(keys, "source_digest", lambda: "edited")
    assert keys.design(inputs(), "1") != before


def test_a_users_own_class_is_designed_every_time():
    class Fuse(Table):
        strength: float = 1.0

    own = inputs().model_copy(update={"device": Fuse()})
    assert keys.design(own, "1") != keys.design(own, "1")
