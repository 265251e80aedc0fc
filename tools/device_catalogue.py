"""Write docs/device-catalogue.md and its figures from the devices themselves.

python -m tools.device_catalogue [TYPE...]    # with types, only their figures are drawn again
"""

import io
import sys
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

from quakesweep import devices
from quakesweep.archetypes import FrameInputs, design_frame
from quakesweep.report import device_tables
from quakesweep.report.device_figures import plot_device
from quakesweep.report.frame_figures import plot_elevation

DOCS = Path(__file__).resolve().parents[1] / "docs"
INTRODUCTION = """# Device catalogue

<!-- `python -m tools.device_catalogue` writes this page. -->

Each figure shows the device in its default four-storey frame, with the zones that may yield in
orange, and one specimen under the [standard protocol](devices.md#looking-at-a-device). DL, SD and
NC are its limit states. A default is `published` if we read it in the source, `derived` if it is
back-calculated from published numbers, `recalled` if we did not check it against its source, and
`assumed` if it is our own choice. [Devices](devices.md) says how to use them. A device at a
chevron's tip is drawn as the bar that ties it to the column.
"""


def markdown(headers, rows):
    lines = (headers, ["---"] * len(headers), *rows)
    cells = ([cell.replace("|", r"\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells) + "\n"


def section(device):
    yield f"## {device.type}\n"
    yield f"{device_tables.summary(device)}\n"
    yield f"![The frame and the loops of {device.type}](figures/device-{device.type}.png)\n"
    yield "".join(f"- **{name}:** {text}\n" for name, text in device_tables.facts(device))
    inputs = device_tables.inputs_table(device)
    if inputs.rows:
        headers = ["Default" if header == "Value" else header for header in inputs.headers]
        yield markdown(headers, ([f"`{key}`", *rest] for key, *rest in inputs.rows))


def draw(device):
    archetype = device.archetype or "dual"
    tables = {"frame": {"archetype": archetype}, "design": {"method": "ec8"}}
    frame = design_frame(FrameInputs.model_validate({**tables, "device": {"type": device.type}}))
    has_loops = device.specimen() is not None
    figure = Figure(figsize=(9 if has_loops else 4.5, 3.4), layout="constrained")
    panels = figure.subplots(1, 1 + has_loops, squeeze=False)[0]
    plot_elevation(frame.model, ax=panels[0]).set_title(archetype, loc="left")
    if has_loops:
        plot_device(device, panels[1])
    figure.savefig(image := io.BytesIO(), dpi=90)
    # A palette makes the file a third of the size.
    small = Image.open(image).convert("RGB").quantize(64)
    small.save(DOCS / f"figures/device-{device.type}.png", optimize=True)


def main(redrawn):
    every = [kind() for _, kind in sorted(devices.catalogue().items())]
    overview = device_tables.catalogue_table(every)
    rows = ([f"[`{name}`](#{name})", *rest] for name, *rest in overview.rows)
    parts = [INTRODUCTION, markdown(overview.headers, rows)]
    parts += (part for device in every for part in section(device))
    (DOCS / "device-catalogue.md").write_text("\n".join(parts), encoding="utf-8")
    for device in every:
        if not redrawn or device.type in redrawn:
            draw(device)


if __name__ == "__main__":
    main(sys.argv[1:])
