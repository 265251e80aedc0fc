"""The building of the ReLUIS study of dual eccentrically braced frames."""

from quakesweep.archetypes.presets import Tables, register
from quakesweep.design.settings import NO_PROPORTIONS


def _perimeter_frame(_ductility: int) -> Tables:
    """The unbraced spans are assumed. The floor area and the site follow from the design forces."""
    return {
        "frame": {
            "archetype": "dual-ebf",
            "storey_height": 3.5,
            "bays": (6.0,) * 5,
            "steel": "S355",
        },
        "loads": {
            "dead": 4.0,
            "live": 2.0,
            "roof_live": 2.0,
            "facade": 0.0,
            "psi_mass": 0.3,
            "tributary_width": 16.2,
        },
        "site": {"code": "ec8-2004", "ag": 0.35, "ground": "A"},
        "design": NO_PROPORTIONS,
        "damping": {"ratio": 0.05},
    }


register("reluis-ebf", _perimeter_frame)
