"""The CBF-X and CBF-V frames of the ReLUIS study, designed again from their loads."""

from collections.abc import Iterator

from quakesweep.design import DesignSummary
from quakesweep.units import G
from validation import Case, Row
from validation.cases._thesis import build

# By archetype and storeys. Lateral forces: base shear and steel weight in kN. Modal analysis:
# base shear and period. The V frames are those with tubular braces.
PUBLISHED = {
    ("cbf-x", 3): (348, 37, 354, 0.31),
    ("cbf-x", 6): (687, 110, 548, 0.59),
    ("cbf-x", 10): (781, 186, 486, 1.25),
    ("cbf-v", 3): (549, 46, 580, 0.33),
    ("cbf-v", 6): (1085, 159, 1062, 0.58),
    ("cbf-v", 10): (1254, 408, 988, 1.00),
}

_TENSION_ONLY = (
    "We analyse an X with its tension diagonals only, as Eurocode 8 asks; the authors' modal "
    "analysis has both, which shortens the period and raises the force."
)
_LIGHTER = (
    "We take the lightest braces that pass; the authors' have an overstrength of 1.4 to 2.5, which "
    "capacity design passes on to the beams and columns."
)


def designed(archetype: str, storeys: int, analysis: str) -> DesignSummary:
    frame = {"preset": "reluis-braced-bay", "archetype": archetype, "storeys": storeys}
    # Held at mid-length, no rolled section between 34 and 53 cm2 is slender enough for an X.
    bracing = {"buckling_factor": 0.7} if archetype == "cbf-x" else {}
    return build({"frame": frame, "bracing": bracing, "design": {"analysis": analysis}}).summary


def run() -> Iterator[Case]:
    rows = []
    for (archetype, storeys), (shear, weight, modal_shear, period) in PUBLISHED.items():
        name, reason = (
            f"{archetype}, {storeys} storeys",
            _TENSION_ONLY if archetype == "cbf-x" else _LIGHTER,
        )
        static, modal = (designed(archetype, storeys, way) for way in ("lateral-force", "modal"))
        rows += [
            Row(f"{name}, lateral forces: base shear", shear, static.design_base_shear, "kN", 0.02),
            Row(
                f"{name}, lateral forces: steel",
                weight,
                static.steel_mass * G,
                "kN",
                None,
                _LIGHTER,
            ),
            Row(
                f"{name}, modal: base shear",
                modal_shear,
                modal.design_base_shear,
                "kN",
                None,
                reason,
            ),
            Row(f"{name}, modal: T1", period, modal.design_period, "s", None, reason),
        ]
    yield Case(
        "Concentrically braced frames by Eurocode 8",
        "Landolfo and Zandonini (editors), ReLUIS 2014-2016, steel and composite structures, "
        "chapter on X and V bracing",
        "The preset `reluis-braced-bay`. The book prints no sections, steel grade or plan, so only "
        "the lateral-force base shears have a target. The floor area was itself back-calculated "
        "from them: one number for six frames. The X braces buckle over 0.7 of their length, which "
        "is our assumption. The other rows compare two independent designs.",
        rows,
    )
