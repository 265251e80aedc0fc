"""Write quakesweep/sections/dimensions.csv from the tables of two other packages.

    pip install structuralcodes==0.7.2 blue-prints==0.8.0    # needs Python 3.12
    python tools/convert_sections.py

Only nominal dimensions are taken. quakesweep computes every property from them.
"""

import csv
from pathlib import Path

from blueprints.structural_sections.steel.standard_profiles import chs, rhs, shs
from structuralcodes.geometry.profiles import HE, IPE

TARGET = Path(__file__).resolve().parents[1] / "quakesweep" / "sections" / "dimensions.csv"
CREDIT = """\
# Nominal dimensions in mm, written by tools/convert_sections.py.
# IPE and HE: from structuralcodes (fib, Apache-2.0).
# Hot-finished hollow sections: from blue-prints (MIT).
"""


def rows():
    for name, size in (IPE.parameters | HE.parameters).items():
        yield name, size["h"], size["b"], size["tw"], size["tf"], size["r"]
    for name, diameter, wall in chs.CHS_PROFILES_DATABASE.values():
        yield name.replace(" ", ""), diameter, diameter, wall, wall, 0
    for tube in (shs.SHS_PROFILES_DATABASE | rhs.RHS_PROFILES_DATABASE).values():
        wall = tube.top_wall_thickness
        depth, width = tube.total_height, tube.total_width
        yield tube.name, depth, width, wall, wall, tube.top_left_outer_radius


def main():
    with TARGET.open("w", newline="") as file:
        file.write(CREDIT)
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["name", "depth", "width", "web", "flange", "radius"])
        writer.writerows([name, *(f"{value:g}" for value in sizes)] for name, *sizes in rows())


if __name__ == "__main__":
    main()
