"""From a law to the OpenSees material that stands for it."""

from functools import singledispatch
from typing import TypeAlias

from quakesweep.engine.commands import Argument, Listing
from quakesweep.model import Law

Material: TypeAlias = tuple[str, tuple[Argument, ...]]
"""The type of a `uniaxialMaterial`, and the arguments after its tag."""


@singledispatch
def translate(law: Law, listing: Listing) -> Material:
    """Each law's translation enters by `@translate.register`."""
    raise TypeError(f"{type(law).__name__} is not one of the laws of quakesweep.model")


def material(listing: Listing, law: Law) -> int:
    """Define `law` and return its tag."""
    kind, arguments = translate(law, listing)
    return listing.define("uniaxialMaterial", kind, *arguments)
