"""What all figures share: a palette that survives colour blindness and grey print, and axes."""

from matplotlib.axes import Axes

BLUE, ORANGE, GREEN, RED, PURPLE, SKY = COLOURS = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
)  # Okabe and Ito's palette
GREY = "#a6adb5"
INK = "#222b36"


def axes(ax: Axes | None) -> Axes:
    """`ax`, or the axes of a new pyplot figure, with a light grid and no box."""
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(figsize=(5.0, 3.6), layout="constrained")[1]
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(color="#e6e9ec", linewidth=0.6)
    ax.set_axisbelow(True)
    return ax


def literal(text: object) -> str:
    """Users' text for a label: matplotlib would read what stands between dollars as maths."""
    return str(text).replace("$", r"\$")
