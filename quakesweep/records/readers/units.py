"""Units of acceleration, however they are spelt."""

import re

from quakesweep.errors import InputError
from quakesweep.units import G

SIZES = {
    "g": G,
    "m/s2": 1.0,
    "cm/s2": 0.01,
    "mm/s2": 0.001,
    "in/s2": 0.0254,
    "ft/s2": 0.3048,
    "mg": G / 1000,
    "%g": G / 100,
    "g/10": G / 10,
}
"""In m/s2."""

_OTHER_NAMES = {"gal": "cm/s2", "gals": "cm/s2", "g's": "g", "milli-g": "mg"}


def unit_name(text: str) -> str | None:
    """The key of SIZES for a spelling such as 'CM/SEC/SEC', 'gal' or 'm s^-2'."""
    name = re.sub(r"[\s^*{}()\[\]·]", "", text.lower()).rstrip(".,;:")
    name = re.sub("seconds?|sec", "s", name).replace("²", "2").replace("⁻", "-")
    name = re.sub(r"(/s/s|/ss|\.?s-2|[/_p]?s2)$", "/s2", name.replace("inch", "in"))
    name = _OTHER_NAMES.get(name, name)
    return name if name in SIZES else None


def require_unit(text: str) -> str:
    if name := unit_name(text):
        return name
    raise InputError(f"'{text[:30]}' is not a unit of acceleration. Use {', '.join(SIZES)} or gal.")
