"""Formulas of the design codes, one module per edition, and the site that picks among them."""

from quakesweep.codes import asce7, en1993, en1998_2004, en1998_gen2
from quakesweep.codes.site import Site, code_period
from quakesweep.codes.spectrum import System

__all__ = ["Site", "System", "asce7", "code_period", "en1993", "en1998_2004", "en1998_gen2"]
