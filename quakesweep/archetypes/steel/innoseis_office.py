"""The building of the INNOSEIS case studies with links: a 24 m square office."""

from quakesweep.archetypes.presets import Tables

# The floors' masses hold the steel, which the source gives as about 28 t for each.
_FLOOR, _ROOF = 323.65 / 2, 301.35 / 2


def office(storeys: int, **frame: object) -> Tables:
    """One facade, with half of the mass."""
    return {
        "frame": {"storeys": storeys, "storey_height": 4.0, "bays": (8.0, 8.0, 8.0), **frame},
        "loads": {
            "dead": 3.93,
            "roof_dead": 4.23,
            "live": 3.8,
            "roof_live": 3.0,
            "facade": 1.0,
            "tributary_width": 12.0,
            "column_width": 4.0,
            "floor_masses": (*[_FLOOR] * (storeys - 1), _ROOF),
        },
        "site": {"code": "ec8-2004", "ag": 0.30, "ground": "C"},
    }
