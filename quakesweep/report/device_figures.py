"""A device's loops."""

from matplotlib.axes import Axes

from quakesweep.devices import Device, protocol
from quakesweep.errors import InputError
from quakesweep.report.style import BLUE, GREY, INK, axes, literal

_LABELS = {
    "axial": ("elongation (mm)", "force (kN)"),
    "shear": ("slip (mm)", "shear (kN)"),
    "rotation": ("rotation (mrad)", "moment (kNm)"),
}


def plot_device(device: Device, ax: Axes | None = None) -> Axes:
    """Its specimen under the standard protocol and in one push each way, with its limit states."""
    specimen = device.specimen()
    if specimen is None:
        raise InputError(f"The device '{device.type}' has no law of its own to plot.")
    ax = axes(ax)
    deformation, force = protocol.cycles(specimen)
    ax.plot(1e3 * deformation, force, color=BLUE, linewidth=0.7, label="cycles")
    if not specimen.period:
        for sense, rating in ((1, specimen.positive), (-1, specimen.negative or specimen.positive)):
            end = sense * 1.05 * (rating.failure or protocol.reach(specimen))
            deformation, force = protocol.push(specimen, end)
            label = "one push" if sense > 0 else None
            ax.plot(1e3 * deformation, force, "--", color=INK, linewidth=1, label=label)
    if limits := specimen.behaviour.limits:
        states = (limits.damage_limitation, limits.significant_damage, limits.near_collapse)
        for row, (name, limit) in enumerate(zip(("DL", "SD", "NC"), states, strict=True)):
            ax.axvline(1e3 * limit, color=GREY, linewidth=0.8, zorder=1)
            place = ax.get_xaxis_transform()
            ax.text(1e3 * limit, 0.02 + 0.06 * row, f" {name}", transform=place, fontsize=7)
    ax.set_xlabel(_LABELS[specimen.motion][0])
    ax.set_ylabel(_LABELS[specimen.motion][1])
    ax.set_title(literal(device.type), loc="left")
    ax.legend(loc="upper left", frameon=False, fontsize=8)
    return ax
