"""Draw docs/figures/archetypes.png. Run it as `python -m tools.archetype_figure`."""

from pathlib import Path

from matplotlib.figure import Figure

from quakesweep.archetypes import FrameInputs, design_frame
from quakesweep.report import plot_elevation

_ARCHETYPES = ("mrf", "cbf-x", "cbf-v", "dual")


def main() -> None:
    figure = Figure(figsize=(11, 8), layout="constrained")
    for name, axes in zip(_ARCHETYPES, figure.subplots(2, 2).flat, strict=True):
        frame = design_frame(FrameInputs.model_validate({"frame": {"archetype": name}}))
        plot_elevation(frame.model, frame.summary, axes).set_title(name)
    figure.savefig(Path(__file__).parents[1] / "docs/figures/archetypes.png", dpi=80)


if __name__ == "__main__":
    main()
