"""A perimeter frame of the 24 m square office in Maglio's thesis: half of the building."""

from functools import partial

from quakesweep.archetypes.presets import Tables, register
from quakesweep.design.settings import NO_PROPORTIONS
from quakesweep.units import G

# The thesis puts each ductility class on the strongest site that the code allows it, in m/s2.
_PLATEAUS = {1: 4.01, 2: 5.28, 3: 7.03}


def _office(ductility: int, *, beam_width: float, secondary_beams: int) -> Tables:
    return {
        "frame": {
            "archetype": "mrf",
            "storey_height": 3.5,
            "bays": (6.0, 6.0, 6.0, 6.0),
            "pinned_bays": (4,),
            "weak_axis_columns": (5,),
            "steel": "S355",
        },
        "loads": {
            "tributary_width": 12.0,
            "beam_width": beam_width,
            "secondary_beams": secondary_beams,
            "weight_per_tonne": 10.0,
        },
        "site": {"code": "ec8-gen2", "ground": "B", "s_alpha": _PLATEAUS[ductility] / G},
        "design": NO_PROPORTIONS,
    }


register("freedam-office-x", partial(_office, beam_width=1.0, secondary_beams=0))
register("freedam-office-y", partial(_office, beam_width=3.0, secondary_beams=2))
