"""The INNOSEIS case study with bolted links."""

from collections.abc import Sequence
from functools import partial

from quakesweep.archetypes.presets import Tables, register
from quakesweep.archetypes.steel.innoseis_office import office
from quakesweep.design.settings import NO_PROPORTIONS

# Depth, width, flange and web in mm, from the ground up.
_LINKS = (
    *[(490, 260, 20, 8)] * 2,
    *[(440, 230, 20, 7)] * 2,
    *[(390, 200, 20, 6)] * 2,
    (330, 210, 16, 5),
    (250, 190, 14, 4),
)
_BRACES = ("HEB320", "HEB320", "HEB300", "HEB280", "HEB280", "HEB260", "HEB240", "HEB200")
_LINK_BEAMS = ("HEA500", "HEA500", "HEA450", "HEA450", "HEA400", "HEA400", "HEA340", "HEA260")


def _bolted_link(
    ductility: int, *, steel: str, beams: Sequence[str], outer: Sequence[str], inner: Sequence[str]
) -> Tables:
    """The moment bays' `beams` and the `outer` and `inner` columns change every second storey."""
    names = ["x".join(map(str, sizes)) for sizes in _LINKS]
    keys = ("depth_mm", "width_mm", "flange_mm", "web_mm")
    return {
        **office(8, archetype="dual-ebf", steel=steel),
        "design": {"method": "given", "check_by": "ec8", "q": 4.0, **NO_PROPORTIONS},
        "device": {"type": "bolted-link"},
        "links": {"length": 0.9, "steel": "S355"},
        "bracing": {"steel": "S355"},
        "members": {
            "links": names,
            "braces": _BRACES,
            "beams": [(beams[n // 2], own, beams[n // 2]) for n, own in enumerate(_LINK_BEAMS)],
            "columns": [(a, b, b, a) for a, b in zip(outer, inner, strict=True) for _ in range(2)],
            "sections": {
                name: dict(zip(keys, sizes, strict=True))
                for name, sizes in zip(names, _LINKS, strict=True)
            },
        },
    }


register(
    "innoseis-bolted-link",
    partial(
        _bolted_link,
        steel="S355",
        beams=("IPE450", "IPE400", "IPE360", "IPE360"),
        outer=("HEB260", "HEB240", "HEB220", "HEB220"),
        inner=("HEM340", "HEM300", "HEB300", "HEB280"),
    ),
)
# The source's final design, whose moment bays stay elastic. Its braced bay is of S355 in truth.
register(
    "innoseis-bolted-link-s690",
    partial(
        _bolted_link,
        steel="S690",
        beams=("IPE360",) * 4,
        outer=("HEB220",) * 4,
        inner=("HEM300", "HEM260", "HEB260", "HEB240"),
    ),
)
