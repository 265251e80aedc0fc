"""What an added system, at its full capacity, puts into the columns and footings beneath it."""

from collections.abc import Iterator

import numpy as np

from quakesweep.archetypes.systems.concrete.added import AddedSystem
from quakesweep.archetypes.systems.concrete.existing import ExistingFrame
from quakesweep.archetypes.systems.concrete.retrofit_table import RetrofitSettings
from quakesweep.design.gravity import CHARACTERISTIC
from quakesweep.design.linear import Array
from quakesweep.design.summary import Support


def supports(existing: ExistingFrame, added: AddedSystem) -> list[Support]:
    """Every storey is taken to deliver its most at once, in either sway."""
    trial = added.trial
    columns = trial.mechanism_compression
    footings = columns[0] + trial.mechanism.base_loads
    old_lines = 0 if added.is_outside else len(existing.layout.lines)
    found = [*_old_columns(existing, columns[:, :old_lines])]
    found += _old_footings(existing, footings[:old_lines])
    for number, forces in enumerate(footings[old_lines:], start=1):
        found.append(_support(f"new footing {number}", 0.0, forces))
    for place, force in trial.mechanism.own_footings.items():
        found.append(_support(f"new footing of {place}", 0.0, np.array([force, -force])))
    return [support for support in found if support.compression or support.tension]


def _support(
    name: str, gravity: float, forces: Array, resistances: tuple[float, float] | None = None
) -> Support:
    compression, tension = (max(float(force), 0.0) for force in (forces.max(), -forces.min()))
    utilisation = None
    if resistances:
        utilisation = max((gravity + compression) / resistances[0], tension / resistances[1])
    return Support(
        name=name,
        gravity=gravity,
        compression=compression,
        tension=tension,
        utilisation=utilisation,
    )


def _old_columns(existing: ExistingFrame, forces: Array) -> Iterator[Support]:
    materials = existing.settings.brittle
    for storey, line in np.ndindex(forces.shape[:2]):
        if column := existing.columns.get((storey + 1, line)):
            section, gravity = column.section, column.compression or 0.0
            resistances = (
                section.squash_load(materials),
                gravity + section.steel_area * materials.fy,
            )
            yield _support(column.name, gravity, forces[storey, line], resistances)


def _old_footings(existing: ExistingFrame, forces: Array) -> Iterator[Support]:
    """Only its gravity load keeps a footing from lifting."""
    layout, reserve = existing.layout, existing.inputs.table(RetrofitSettings).footing_reserve
    gravity, service = (layout.column_compression(c)[0] for c in (existing.gravity, CHARACTERISTIC))
    for line, added in enumerate(forces):
        load = float(gravity[line])
        yield _support(f"old footing {line + 1}", load, added, (reserve * service[line], load))
