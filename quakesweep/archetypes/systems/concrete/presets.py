"""Two of the INNOSEIS case studies of existing buildings, as far as their text describes them."""

from quakesweep.archetypes.presets import Tables, register, welded


def _hall(ductility: int) -> Tables:
    """One of the four braced bays of a hall, with a quarter of its mass and four RC columns.

    The columns bend about their weak axis. Their ties and bars are ours, for about the published
    600 kNm. The posts and the roof above them only bring their weight. All the frame
    has the grade of its beams, though its columns are S355.
    """
    braces = {"F110x8 W140x6": welded(156, 110, 6, 8), "F90x8 W140x4": welded(156, 90, 4, 8)}
    column = {"width_mm": 1500, "depth_mm": 600, "bar_mm": 20, "top_bars": 6}
    return {
        "frame": {
            "archetype": "rc",
            "storey_height": (5.85, 5.30),
            "bays": (6.0, 6.0, 6.0),
            "steel": "S275",
        },
        "loads": {
            "dead": 5.6,
            "roof_dead": 3.1,
            "live": 0.0,
            "roof_live": 0.0,
            "facade": 0.0,
            "tributary_width": 7.0,
            "floor_masses": (71.3, 39.8),
        },
        "site": {"code": "ec8-2004", "ag": 0.30, "ground": "B"},
        "design": {"method": "given", "base_shear": 328.0},
        "concrete": {
            "fc_mpa": 33.0,
            "fy_mpa": 500.0,
            "confidence_factor": 1.0,
            "seismic_detailing": True,
            "sections": {"jacketed": column | {"tie_mm": 10, "tie_spacing_mm": 150, "tie_legs": 4}},
        },
        "members": {"columns": ("jacketed", "pinned"), "beams": "pinned"},
        "device": {
            "type": "cbf-mb",
            "middle_length_mm": 200,
            "middle_width_mm": 40,
            "middle_web_mm": (22, 16),
            "strength_factor": 1.0,
        },
        "retrofit": {
            "spans": (4.8,),
            "members": {
                "columns": "HEB260",
                "beams": "HEA240",
                "splitting_beams": "HEA260",
                "braces": tuple(braces),
                "sections": braces,
            },
        },
    }


def _bagnoli(ductility: int) -> Tables:
    """One of two frames. Its plan, its ties and its beams' bars are unpublished, so ours."""
    ties = {"tie_mm": 8, "tie_spacing_mm": 200}
    column = {"width_mm": 300, "depth_mm": 300, "bar_mm": 12, "top_bars": 4, "side_bars": 2}
    beam = {"depth_mm": 600, "bar_mm": 16, "top_bars": 3, "bottom_bars": 2} | ties
    return {
        "frame": {"archetype": "rc", "storey_height": (4.60, 4.35), "bays": (4.0, 4.0, 4.0)},
        "loads": {
            "dead": 8.2,
            "live": 2.0,
            "roof_live": 0.5,
            "facade": 1.5,
            "tributary_width": 3.0,
        },
        "site": {
            "code": "ec8-2004",
            "ag": 0.17,
            "ground": "C",
            "limit_state_factors": (0.10 / 0.17, 1.0, 0.29 / 0.17),
        },
        "design": {"method": "given"},
        "concrete": {
            "fc_mpa": 28.5,
            "fy_mpa": 480.0,
            "modulus_mpa": 30_500.0,
            "confidence_factor": 1.0,
            "sections": {
                "column": column | ties,
                "floor beam": beam | {"width_mm": 200},
                "roof beam": beam | {"width_mm": 150},
            },
        },
        "members": {"columns": "column", "beams": ("floor beam", "roof beam")},
        "device": {"type": "trsh", "shape": {}},
    }


register("innoseis-hall", _hall)
register("innoseis-bagnoli", _bagnoli)
