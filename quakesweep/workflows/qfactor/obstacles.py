"""Why q stops weakening a frame, and what lets it act again."""

from typing import NamedTuple

_OVERSIZED = 0.6
"""A device that uses less of its resistance than this was not sized by its forces."""


class Obstacle(NamedTuple):
    cause: str
    cure: str


def obstacle(governed_by: str, has_least_force: bool, device_utilisation: float) -> Obstacle:
    if governed_by == "given sections":
        return Obstacle(
            "its sections are given", 'Remove [members] and method = "given", to have it designed.'
        )
    if governed_by == "the script":
        return Obstacle(
            "its script does not make it weaker",
            "Let `build` take a parameter q, or list q in [script.parameters], and size with it.",
        )
    if device_utilisation < _OVERSIZED and governed_by not in ("drift", "theta"):
        return Obstacle(
            "its smallest device is stronger than the design asks",
            'Let the device be scaled (device.sizing = "scale" for a generic one) or give a '
            "smaller one, or take heavier buildings, such as those of [archetype_space].",
        )
    if governed_by in ("drift", "theta"):
        return Obstacle(
            f"the design is governed by {governed_by}",
            "design.strength_only = true leaves out the limits on drift and theta, and gives a "
            "lower bound on q.",
        )
    if has_least_force and governed_by == "strength":
        return Obstacle(
            "the design base shear no longer falls",
            "The code's least design force holds: lower frames, of a shorter period, are above it.",
        )
    cause = "gravity or the smallest sections set it"
    return Obstacle(
        cause if governed_by == "strength" else f"the design is governed by {governed_by}",
        "Give the earthquake a larger part: a stronger site or a larger loads.tributary_width.",
    )
