"""What every device in the catalogue must do, whoever wrote it.

To record the loops of a new or changed device: `python tests/devices/test_conformance.py`.
"""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

from quakesweep import archetypes, devices
from quakesweep.devices import protocol
from quakesweep.engine import solver_version
from quakesweep.engine.rig import through

RECORDED = Path(__file__).with_name("loops.json")
TYPES = sorted(set(devices.catalogue()) - {devices.CONVENTIONAL})
STATIC = [
    name for name in TYPES if not getattr(devices.catalogue()[name]().specimen(), "period", 0)
]
every_device = pytest.mark.parametrize("name", TYPES)
every_static_device = pytest.mark.parametrize("name", STATIC)
both_senses = pytest.mark.parametrize("sense", [1, -1], ids=["positive", "negative"])


def specimen_of(name):
    return devices.catalogue()[name]().specimen()


def rating_of(specimen, sense):
    return (specimen.negative if sense < 0 else None) or specimen.positive


def running_work(trace):
    return np.cumsum((trace.force[1:] + trace.force[:-1]) * np.diff(trace.deformation) / 2)


def fingerprint(name):
    """Forces along the standard protocol, at a stride that visits every phase of a cycle."""
    return [float(f"{force:.7g}") for force in protocol.cycles(specimen_of(name)).force[::97]]


@every_device
def test_it_says_what_it_is_and_where_it_comes_from(name):
    kind = devices.catalogue()[name]
    assert kind.__doc__.strip()
    assert archetypes.catalogue()[kind.archetype].slots & kind.slots()
    assert kind.source or name.startswith("generic")
    for key, field in kind.model_fields.items():
        assert field.description or key == "type", key
    assert pickle.loads(pickle.dumps(kind())) == kind()
    assert hash(kind()) == hash(kind())


@every_device
def test_its_limit_states_rise_and_come_before_failure(name):
    specimen = specimen_of(name)
    behaviour = specimen.behaviour
    for sense, limits in (
        (1, behaviour.limits),
        (-1, behaviour.negative_limits or behaviour.limits),
    ):
        failure = rating_of(specimen, sense).failure
        assert limits or failure
        if limits:
            assert 0 < limits.damage_limitation <= limits.significant_damage <= limits.near_collapse
            assert limits.near_collapse <= 1.001 * (failure or np.inf)


@every_static_device
@both_senses
def test_stiffness_is_as_declared(name, sense):
    specimen = specimen_of(name)
    small = sense * 0.02 * rating_of(specimen, sense).yield_force / specimen.stiffness
    assert protocol.push(specimen, small, 4).force[-1] / small == pytest.approx(
        specimen.stiffness, rel=0.01
    )
    assert specimen.behaviour.law.stiffness == pytest.approx(specimen.stiffness, rel=0.01)


@every_static_device
@both_senses
def test_it_yields_at_the_declared_force(name, sense):
    """The curve is much steeper just below that force than just beyond it."""
    specimen = specimen_of(name)
    rating = rating_of(specimen, sense)
    trace = protocol.push(specimen, sense * (rating.failure or protocol.reach(specimen)), 4000)
    travel, force = sense * trace.deformation, sense * trace.force / rating.yield_force
    assert force.max() > 0.98
    before, corner = (travel[np.argmax(force >= share)] for share in (0.7, 0.97))
    below = (0.97 - 0.7) / (corner - before)
    near, far = np.interp([1.15 * corner, 1.5 * corner], travel, force)
    assert (far - near) / (0.35 * corner) < 0.35 * below
    assert near < 1.05


@every_static_device
@both_senses
def test_ultimate_force_is_as_declared(name, sense):
    specimen = specimen_of(name)
    rating = rating_of(specimen, sense)
    trace = protocol.push(
        specimen, sense * 0.9999 * (rating.failure or protocol.reach(specimen)), 4000
    )
    assert (sense * trace.force).max() == pytest.approx(rating.ultimate_force, rel=0.015)


@pytest.mark.parametrize("name", sorted(set(TYPES) - set(STATIC)))
def test_a_damper_gives_its_force_in_cycles_of_half_its_stroke(name):
    specimen = specimen_of(name)
    trace = protocol.follow(specimen, protocol.waves(np.full(3, protocol.reach(specimen) / 2)))
    assert trace.force[-200:].max() == pytest.approx(specimen.positive.ultimate_force, rel=0.03)


@every_device
@both_senses
def test_it_fails_at_the_declared_limit_and_stays_broken(name, sense):
    specimen = specimen_of(name)
    rating, behaviour = rating_of(specimen, sense), specimen.behaviour
    if rating.failure is None:
        trace = protocol.push(specimen, sense * 2 * protocol.reach(specimen))
        assert sense * trace.force[-1] > 0.05 * rating.yield_force
    elif behaviour.ends_run:
        limits = (behaviour.negative_limits if sense < 0 else None) or behaviour.limits
        assert limits.near_collapse == pytest.approx(rating.failure, rel=0.01)
    else:
        path = through(sense * rating.failure * np.array([1.02, 0.3, 0.9]), rating.failure / 400)
        force = np.abs(protocol.follow(specimen, path).force) / rating.yield_force
        sound, broken = (np.argmax(np.abs(path) >= at * rating.failure) for at in (0.97, 1.015))
        assert force[sound] > 0.01
        assert force[broken:].max() < 1e-4


@every_device
def test_no_history_draws_energy_from_it(name):
    """From rest, the work done on it never turns negative."""
    specimen, random = specimen_of(name), np.random.default_rng(5)
    reach = protocol.reach(specimen)
    for scale in (0.03, 0.1, 0.3, 0.9):
        path = through(scale * reach * random.uniform(-1, 1, 30), scale * reach / 60)
        work = running_work(protocol.follow(specimen, path))
        assert work.min() >= -1e-3 * work.max()


@every_device
def test_no_closed_cycle_creates_energy(name):
    """Not even a small one inside a large one, where pinched laws tend to."""
    specimen = specimen_of(name)
    reach, strength = protocol.reach(specimen), specimen.positive.yield_force
    for centre in (-0.25, 0.0, 0.1, 0.25):
        for amplitude in (0.004, 0.02, 0.1):
            step = amplitude * reach / 25
            start = through([0.4 * reach, -0.4 * reach, centre * reach], reach / 200)
            cycle = centre * reach + through(amplitude * reach * np.array([1, -1, 0]), step)[1:]
            path = np.concatenate([start, np.tile(cycle, 4)])
            work = running_work(protocol.follow(specimen, path))
            last = work[-1] - work[-1 - len(cycle)]
            assert last >= -2e-3 * strength * amplitude * reach, (centre, amplitude)


@every_device
def test_the_standard_protocol_dissipates(name):
    specimen = specimen_of(name)
    work = running_work(protocol.cycles(specimen))
    assert work[-1] > 0.5 * specimen.positive.yield_force * protocol.reach(specimen)


@every_device
def test_its_loops_are_the_same_in_every_opensees(name):
    """The loops were recorded with 3.7.1. Python 3.12 runs this test with 3.8.0."""
    recorded = json.loads(RECORDED.read_text("utf-8"))[name]
    assert fingerprint(name) == pytest.approx(recorded, abs=1e-5 * max(recorded))


if __name__ == "__main__":
    assert solver_version().startswith("3.7.1"), "record with OpenSeesPy 3.7.1"
    lines = (f'"{name}": {json.dumps(fingerprint(name))}' for name in TYPES)
    RECORDED.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
