"""Running one time history of a study again, alone and with its full histories."""

import contextlib
import json
import logging
import os
import pickle

from quakesweep.cluster.worker.messages import Job, SharedValue
from quakesweep.cluster.worker.solver import Solver
from quakesweep.engine import CollapseSettings, Response, SolverSettings
from quakesweep.errors import InputError
from quakesweep.records.record import RecordPair
from quakesweep.storage import Entry, codec, keys
from quakesweep.storage.results import model_digest, open_results, select, stored_entries
from quakesweep.storage.versions import engine_of, stamp
from quakesweep.study_file.tables.cluster import ClusterSettings
from quakesweep.workflows import tasks

_log = logging.getLogger("quakesweep")
_TIMEOUT = ClusterSettings().timeout


def replay(
    out: str | os.PathLike[str],
    /,
    *,
    record: str,
    run: int | None = None,
    scale: float | None = None,
    timeout: float = _TIMEOUT,
    **labels: object,
) -> Response:
    """Repeat a time history of the case that `labels` choose, and keep its `histories`.

    Name it by its `run` in the cube, or give any `scale` factor. The model and the record come
    from the store, which is left as it is. A crash or a hang is returned as an outcome.
    """
    if (run is None) == (scale is None):
        raise InputError("Give either the run's number in the cube, or a scale factor.")
    with open_results(out) as cube:
        if "record" not in cube.dims:
            raise InputError("These results hold no time histories. Add [ida] to the study.")
        _warn_of_other_versions(cube.attrs)
        whole = select(cube, labels)
        case = select(whole, {"record": record}).drop_dims("sample").load()
        its_set = whole[["pair", "record_digest", "in_suite"]].load()
    model_key = keys.model(model_digest(case))
    if not case["in_suite"]:
        raise InputError(f"The record '{record}' is not in that case's set.")
    scales = case["scale_factor"].dropna("run").values.tolist()
    if scale is None:
        if run not in range(len(scales)):
            raise InputError(f"That record has {len(scales)} runs, numbered from 0: not {run}.")
        assert run is not None
        scale, tail = scales[run], bool(case["tail"][run])
    elif 0 < scale < float("inf"):
        tail = True
    else:
        raise InputError(f"A scale factor is a positive number, not {scale}.")
    stored_model, stored_record = stored_entries(
        out, model_key, keys.record(case["record_digest"].item())
    )
    model, analyses = codec.decode_model(stored_model), SharedValue(tasks.Analyses())
    motion = codec.decode_record(stored_record, record)
    if model.takes_record_pairs:
        is_other = (its_set["pair"] == case["pair"].item()) & (its_set["record"] != record)
        digest = its_set["record_digest"][is_other & its_set["in_suite"]].item()
        across = codec.decode_record(stored_entries(out, keys.record(digest))[0], "")
        motion = RecordPair(record, motion.dt, motion.acceleration, across=across)
    with contextlib.closing(Solver()) as solver:
        modes = _perform(solver, Job("", "", tasks.modes, (analyses, SharedValue(model))), timeout)
        if "periods" not in modes:
            raise InputError(f"That case cannot be analysed. {modes['message']}")
        setup = tasks.RunSetup(
            model,
            codec.decode_modes(modes),
            SolverSettings.model_validate_json(case["solver_settings"].item()),
            CollapseSettings.model_validate_json(case["collapse_settings"].item()),
        )
        shared = (analyses, SharedValue(setup), SharedValue(motion))
        job = Job("", "", tasks.time_history, shared, (scale, tail, True))
        return codec.decode_response(_perform(solver, job, timeout))


def _perform(solver: Solver, job: Job, timeout: float) -> Entry:
    shared = {value.name: value.content for value in job.shared}
    reply = solver.run(pickle.dumps([job.call()]), shared, timeout)[0]
    if reply.output:
        _log.info("The solver said:\n%s", reply.output)
    entry: Entry = json.loads(reply.text)
    return entry


def _warn_of_other_versions(attributes: Entry) -> None:
    then, now = engine_of(attributes), engine_of(stamp())
    if then != now:
        _log.warning(
            "The study ran on %s, and this is %s. The replay may differ from the cube.", then, now
        )
