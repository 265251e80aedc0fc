"""One braced bay of the CBF-X and CBF-V study in ReLUIS 2014-2016, steel and composite structures.

The book gives the loads, spans and site. The 81 m2 of floor are back-calculated from its base
shears; the steel, the pinned bases and the floor that rests on the bay are our own choices.
"""

from quakesweep.archetypes.presets import Tables, register
from quakesweep.design.settings import NO_PROPORTIONS


def _bay(ductility: int) -> Tables:
    return {
        "frame": {
            "archetype": "cbf-x",
            "storeys": 3,
            "storey_height": 3.5,
            "ground_storey_height": 4.0,
            "bays": (6.0,),
            "base": "pinned",
            "steel": "S355",
        },
        "bracing": {"steel": "S275"},
        "loads": {
            "dead": 4.81,
            "roof_dead": 5.2,
            "live": 2.0,
            "roof_live": 2.0,
            "facade": 0.0,
            "tributary_width": 13.5,
        },
        "site": {"code": "ec8-2004", "ag": 0.35, "ground": "B", "soil_factor": 1.25},
        "design": {
            **NO_PROPORTIONS,
            "method": "ec8",
            "period": "code",
            "mass_correction": 1.0,
            "drift_limit": 0.01,
        },
    }


register("reluis-braced-bay", _bay)
