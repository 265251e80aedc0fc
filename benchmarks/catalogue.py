"""A frame for every archetype and every device, as the tables of a study."""

from quakesweep import archetypes, devices

_EC8 = {"design": {"method": "ec8"}}
# These have a second slot, which their own archetype does not use.
_ELSEWHERE = {
    "freedam at the apex": {"frame": {"archetype": "cbf-v"}, "device": {"type": "freedam"}},
    "rc with brb": {"frame": {"archetype": "rc"}, "device": {"type": "brb"}},
}


def frames():
    """By name. All have four storeys, and are designed to Eurocode 8."""
    found = {
        name: {"frame": {"archetype": name}}
        for name, system in archetypes.catalogue().items()
        if not system.read_files
        if name != "linked-columns"  # it has no links but those of the devices
    }
    found |= {
        name: {"device": {"type": name}}
        for name in devices.catalogue()
        if name != devices.CONVENTIONAL
    }
    return {name: tables | _EC8 for name, tables in (found | _ELSEWHERE).items()}
