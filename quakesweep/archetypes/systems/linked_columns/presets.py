"""The INNOSEIS case study with pin links."""

from quakesweep.archetypes.presets import Tables, register
from quakesweep.archetypes.steel.innoseis_office import office


def _pin_link(ductility: int) -> Tables:
    """The ninth link of the ground storey implies pinned bases. The gravity columns are graded
    between the two sections that the source names."""
    return {
        **office(4, archetype="linked-columns", steel="S355", base="pinned"),
        "design": {"method": "given", "check_by": "ec8", "q": 3.0},
        "device": {"type": "fuseis-pin-link", "diameter_mm": (90, 80, 75, 65)},
        "linked_columns": {"pairs": 2, "spacing": 2.0, "links_per_storey": 8},
        "members": {
            "linked_columns": "HEB450",
            "links": "HEA260",
            "beams": "IPE500",
            "columns": ("HEB280", "HEB280", "HEB200", "HEB200"),
        },
    }


register("innoseis-fuseis-pin-link", _pin_link)
