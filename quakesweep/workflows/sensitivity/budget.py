"""How an archetype's runs are shared between the screen and the searches on all records."""

import math

from quakesweep.workflows.sensitivity.archetype import Archetype
from quakesweep.workflows.sensitivity.probes import Basis, Probe

# What a search takes, measured on frames with buckling-restrained braces.
_RUNS_PER_RECORD, _RUNS_TO_HUNT = 1.5, 2.0
_SCREEN_SHARE = 0.6


def _expected_runs(records: int) -> float:
    return _RUNS_PER_RECORD * records + _RUNS_TO_HUNT


def plan_screen(archetype: Archetype, budget: float) -> None:
    """On an odd number of records: up to a third of them, and at least one."""
    probes, records = archetype.probes, len(archetype.base.order)
    allowed = _SCREEN_SHARE * budget * archetype.runs / max(len(probes), 1)
    sizes = range(1, min(max(records // 3, 3), records) + 1, 2)
    size = max((size for size in sizes if _expected_runs(size) <= allowed), default=1)
    for probe in probes:
        probe.basis, probe.screened = Basis.SCREEN, size


def next_in_full(archetype: Archetype, budget: float) -> list[Probe]:
    """Choose the next searches on all records, for about half of the runs that are left."""
    left = budget * archetype.runs - sum(probe.runs for probe in archetype.probes)
    affordable = int(left / _expected_runs(len(archetype.base.order)))
    settings, ratios = archetype.base.case.settings, {}
    for variation, tried in zip(archetype.variations, archetype.tried(), strict=True):
        ratios[variation] = tried.acmr / archetype.row["acmr"] if tried.acmr > 0 else 1.0

    def urgency(probe: Probe) -> tuple[bool, float, float]:
        # Another limit of collapse, or other records, may tell only in records that were left out.
        own = probe.case.settings
        is_selective = (own.collapse, own.records) != (settings.collapse, settings.records)
        keys = {v.move.key for v in ratios if v.probe is probe}
        of_keys = [1.0, *(ratio for v, ratio in ratios.items() if v.move.key in keys)]
        moved = max(abs(math.log(ratio)) for v, ratio in ratios.items() if v.probe is probe)
        return is_selective, round(max(of_keys) / min(of_keys), 3), round(moved, 3)

    waiting = [probe for probe in archetype.probes if probe.basis is Basis.SCREEN]
    waiting.sort(key=urgency, reverse=True)
    selective = sum(urgency(probe)[0] for probe in waiting)
    chosen = waiting[: max((affordable + 1) // 2, selective)]
    for probe in chosen:
        probe.basis = Basis.ALL
    return chosen
