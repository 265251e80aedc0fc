import json
from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis.extra.numpy import array_shapes, arrays

from quakesweep.model import Bilinear, Breakable, Elastic, Gap, Gauge, Limits, Parallel
from quakesweep.storage import codec
from quakesweep.storage.lines import dumps
from quakesweep.study_file import load_study
from tests.workflows import stand_ins, studies


def through_json(entry):
    return json.loads(dumps(entry))


def cantilever():
    return stand_ins.design_frame(load_study(studies.tables()).cases[0].settings.inputs).model


@given(arrays(np.float64, array_shapes(min_side=0)))
def test_arrays_come_back_bit_for_bit(values):
    for compress in (False, True):
        back = codec.unpack(through_json(codec.pack(values, compress=compress)))
        assert (back.shape, back.tobytes()) == (values.shape, values.tobytes())


def test_a_model_with_nested_laws_comes_back_equal():
    law = Breakable(Parallel((Bilinear(1e5, 300.0), Gap(1e4, -50.0, 0.02))), -np.inf, 0.08)
    model = cantilever()
    first = replace(model.elements[0], hinges=(law, Elastic(1e6)), point_loads=((1.0, 2.0),))
    gauge = Gauge("c1", "start", 1, Limits(0.01, 0.02, 0.03), ends_run=True)
    model = replace(model, elements=(first, *model.elements[1:]), gauges=(gauge,))
    assert codec.decode_model(through_json(codec.encode_model(model))) == model


def test_models_that_share_a_digest_are_stored_alike():
    model = cantilever()
    floors = tuple(replace(floor, mass=floor.mass * (1 + 1e-14)) for floor in model.floors)
    other = replace(model, floors=floors)
    assert other != model
    assert other.digest == model.digest
    assert codec.encode_model(other) == codec.encode_model(model)
