"""The braced case studies of INNOSEIS: 24 m square offices with storeys of 4 m."""

from collections.abc import Mapping
from typing import Any

from quakesweep.archetypes.presets import Tables, register, welded

# With the steel, which the source gives as about 28 t a floor. Partitions count as live load.
_LOADS = {"dead": 3.93, "roof_dead": 4.23, "live": 3.8, "roof_live": 3.0, "facade": 1.0}
_HALF = _LOADS | {"tributary_width": 12.0, "column_width": 4.0}
_FRAME = {"storey_height": 4.0, "bays": (8.0, 8.0, 8.0), "steel": "S355", "base": "pinned"}


def _site(ag: float) -> Mapping[str, Any]:
    return {"code": "ec8-2004", "ag": ag, "ground": "B"}


def _inerd_u(ductility: int) -> Tables:
    """One of the two frames of each direction, with four diagonals in each storey."""
    return {
        "frame": _FRAME | {"archetype": "cbf-x", "storeys": 4, "braced_bays": (1, 3)},
        "loads": _HALF | {"floor_masses": (*[323.65 / 2] * 3, 301.35 / 2)},
        "site": _site(0.24),
        "design": {"method": "given", "q": 3.0, "analysis": "lateral-force"},
        "device": {"type": "inerd-u", "specimens": 9, "plates": 1},
        "bracing": {"buckling_factor": 0.5},
        "members": {"columns": "HEB260", "beams": "IPE500", "braces": "HEA140"},
    }


def _cbf_mb(ductility: int) -> Tables:
    """One of the four braced panels of each direction, with a quarter of the building on it."""
    braces = {
        "F85x6 W150x5": welded(162, 85, 5, 6),
        "F75x6 W130x4": welded(142, 75, 4, 6),
        "F70x5 W105x3": welded(115, 70, 3, 5),
        "F60x4 W75x2.5": welded(83, 60, 2.5, 4),
    }
    # A quarter of the floor and of the wall, whose area the frame reckons from its own length.
    quarter = {"tributary_width": 36.0, "column_width": 4.0, "facade": 24 / (4 + 2 * 36)}
    return {
        "frame": _FRAME | {"archetype": "cbf-x", "storeys": 4, "bays": (4.0,)},
        "loads": _LOADS | quarter | {"floor_masses": (*[350.6 / 4] * 3, 278.9 / 4)},
        "site": _site(0.30),
        "design": {"method": "given", "q": 5.0},
        "device": {
            "type": "cbf-mb",
            "middle_length_mm": (180, 160, 150, 145),
            "middle_width_mm": (36, 36, 38, 33),
            "middle_web_mm": (14, 12, 10, 9),
        },
        "members": {
            "columns": ("HEA300", "HEA300", "HEA240", "HEA240"),
            "beams": "HEA240",
            "splitting_beams": "HEA240",
            "braces": tuple(braces),
            "sections": braces,
        },
    }


def _eight_storeys(device: Mapping[str, Any], beam: str, base: str, q: float) -> Tables:
    """One of the two frames of each direction, with a chevron in its middle bay."""
    # Each tube is the I section that has both its side walls as one web: the same in the plane.
    tubes = {
        f"box {side}x{wall}": welded(side, side, 2 * wall, wall)
        for side, wall in ((340, 20), (300, 16), (220, 16), (180, 16))
    }
    return {
        "frame": _FRAME | {"archetype": "cbf-v", "storeys": 8, "base": base},
        "loads": _HALF | {"psi2": 0.6, "roof_live": 3.8, "floor_masses": (354 / 2,) * 8},
        "site": _site(0.20),
        "design": {"method": "given", "q": q},
        "device": device,
        "members": {
            "columns": tuple(name for name in tubes for _ in range(2)),
            "beams": beam,
            "braces": "two UPN300",
            "sections": tubes | {"two UPN300": welded(300, 200, 20, 16)},
        },
    }


def _trsh(ductility: int) -> Tables:
    device = {"type": "trsh", "plates": (11, 17, 16, 14, 13, 11, 10, 6)}
    return _eight_storeys(device, "IPE450", "fixed", 3.0)


def _mssh(ductility: int) -> Tables:
    device = {"type": "mssh", "elements": (10, 10, 8, 8, 6, 6, 4, 4)}
    return _eight_storeys(device, "IPE400", "pinned", 3.5)


register("innoseis-inerd-u", _inerd_u)
register("innoseis-cbf-mb", _cbf_mb)
register("innoseis-trsh", _trsh)
register("innoseis-mssh", _mssh)
