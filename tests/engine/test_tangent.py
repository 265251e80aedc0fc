"""Dashpots that follow the storeys' tangent stiffness."""

from dataclasses import replace

import numpy as np
import pytest

from quakesweep import engine
from quakesweep.design.linear import LinearModel, above
from quakesweep.engine.probes import Probes, laws_of
from quakesweep.engine.structure import build_under_gravity
from quakesweep.engine.tangent import StoreyTangents, softening_places
from quakesweep.model import Beam, Bilinear, Damping, Elastic
from tests.archetypes.designs import designed
from tests.engine.structures import MASS, frame, oscillator, pulse, stiffness_for

REFERENCE, COLLAPSE = engine.SolverSettings(profile="reference"), engine.CollapseSettings(drift=0.3)


def shake(model, stiffness, record):
    model = replace(model, damping=Damping(0.05, stiffness=stiffness))
    modes = engine.modal_analysis(model)
    return engine.time_history(model, modes, record, 1.0, REFERENCE, COLLAPSE, histories=True)


def softened(model, shares):
    """The linear model whose laws have these shares of their stiffness."""

    def weaker(element):
        laws = {
            part: Elastic(shares.get((element.name, part), 1.0) * law.stiffness)
            for part, law in laws_of(element).items()
        }
        if not isinstance(element, Beam):
            return replace(element, law=laws["axial"])
        hinges = laws.get("start", element.hinges[0]), laws.get("end", element.hinges[1])
        return replace(element, hinges=hinges, shear=laws.get("shear"))

    return replace(model, elements=tuple(map(weaker, model.elements)))


@pytest.mark.parametrize("archetype", ["mrf", "cbf-v", "dual-ebf"])
def test_the_shares_are_those_of_the_whole_softened_frame(archetype):
    model = designed(archetype, 3).model
    modes, assembly, places = (
        engine.modal_analysis(model),
        build_under_gravity(model),
        list(softening_places(model)),
    )
    random = np.random.default_rng(1)
    soft = np.flatnonzero(random.random(len(places)) < 0.6)
    tangents = random.uniform(0.01, 0.5, len(soft))
    found = StoreyTangents(model, modes, assembly, Probes(model, assembly, [])).shares(
        soft, tangents
    )
    whole, left = (
        above(np.linalg.solve(LinearModel(m).flexibility, modes.shapes[0]))
        for m in (
            model,
            softened(model, {places[n]: t for n, t in zip(soft, tangents, strict=True)}),
        )
    )
    assert found.min() < 0.9
    assert found == pytest.approx((left / whole).clip(0, 1), abs=1e-6)


@pytest.mark.parametrize("model", [frame(), oscillator(Bilinear(stiffness_for(0.5), 1e4))])
def test_an_elastic_frame_is_damped_alike(model):
    tangent, initial = (shake(model, kind, pulse(0.5)) for kind in ("tangent", "initial"))
    assert tangent.histories.displacements == pytest.approx(
        initial.histories.displacements, abs=1e-7
    )


def test_links_count_as_elastic_until_they_yield():
    model = designed("ebf", 2).model
    tangent, initial = (shake(model, kind, pulse(0.5)) for kind in ("tangent", "initial"))
    assert tangent.peak_drift == pytest.approx(initial.peak_drift, rel=1e-4)


def test_a_yielding_oscillator_keeps_the_half_of_its_damping_that_comes_from_mass():
    model, critical = oscillator(Bilinear(stiffness_for(0.5), 100.0)), 2 * MASS * 4 * np.pi
    for kind, ratio in (("initial", 0.05), ("tangent", 0.025)):
        history = shake(model, kind, pulse(15.0)).histories
        velocity = np.gradient(history.displacements[:, 0], history.time)
        dashpot = -MASS * history.accelerations[:, 0] - history.forces["spring axial"]
        sliding = (history.time > 0.15) & (history.time < 0.4)
        assert dashpot[sliding] / velocity[sliding] == pytest.approx(ratio * critical, rel=0.01)
