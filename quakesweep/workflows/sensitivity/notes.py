"""What must be said with a ranking."""

import pandas as pd

from quakesweep.assessment.claims import FULL_SETS
from quakesweep.workflows.sensitivity.archetype import Archetype
from quakesweep.workflows.sensitivity.probes import Basis


def notes(archetypes: list[Archetype], table: pd.DataFrame, is_outdated: bool) -> list[str]:
    """`table` is that of `margins`, and `is_outdated` says so of the folder's other results."""
    ida, frames = archetypes[0].base.case.settings.ida, table[table["is_archetype"]]
    assert ida is not None
    records = min(len(archetype.base.order) for archetype in archetypes)
    found = [
        "Each value was moved alone, over a range that is itself assumed. An effect is the highest "
        "ACMR over the lowest, less 1.",
        f"A search finds each ACMR in steps of {ida.resolution:.0%}, so effects that differ by "
        "less are a tie.",
    ]
    if len(frames) > len(archetypes):
        found.append(
            f"Of {len(frames):,} archetypes, only these with the least margins were varied: "
            f"{'; '.join(archetype.label for archetype in archetypes)}. Raise "
            "sensitivity.archetypes for more."
        )
    if unknown := int((~(frames["acmr"] > 0)).sum()):
        found.append(f"Left out for lack of an ACMR above 0: {unknown:,} of the archetypes.")
    if records < min(FULL_SETS.values()):
        found.append(f"The median of {records} records moves by leaps, so the order is indicative.")
    probes = [probe for archetype in archetypes for probe in archetype.probes]
    if screened := [probe.screened for probe in probes if probe.basis is Basis.SCREEN]:
        found.append(
            f"{len(screened):,} of {len(probes):,} changed analyses had the screen alone, on the "
            f"{min(screened)} of {records} records nearest the median. It can miss a change of "
            f"under {ida.resolution:.0%} each way, or one that tells only in other records. Raise "
            "sensitivity.budget to run them all."
        )
    if is_outdated:
        found.append(
            "The search for q in this folder is of another version of the study, so its report "
            "does not name these values. Run `quakesweep qfactor` again."
        )
    return found
