"""One made-up tower, written in several ways. Its periods and its capacity have closed forms."""

import math
import textwrap

import numpy as np

from quakesweep import Study
from quakesweep.units import G

KIP, INCH = 4.4482216152605, 0.0254
MASS, STIFFNESS, STRENGTH, HEIGHT = 100.0, 40_000.0, 500.0, 3.0
KEYS = {"length_unit": "m", "force_unit": "kN", "floor_nodes": [10, 11, 12]}

# Two storeys of springs that yield in shear. A stiff bar in each brings the P-delta effect.
BODY = """\
ops.wipe()
ops.model("basic", "-ndm", 2, "-ndf", 2)
ops.uniaxialMaterial("Steel01", 1, strength * kN, 40000 * kN / m, 0.0)
ops.uniaxialMaterial("Elastic", 2, 1e9 * kN)
ops.node(10, 0.0, 0.0)
ops.fix(10, 1, 1)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
for n in (1, 2):
    ops.node(10 + n, 0.0, 3 * n * m, "-mass", 100 * kN / m, 0.0)
    ops.element("twoNodeLink", n, 9 + n, 10 + n, "-mat", 1, "-dir", 2, "-doRayleigh")
    ops.element("corotTruss", 10 + n, 9 + n, 10 + n, 1.0, 2)
    ops.load(10 + n, 0.0, -980.665 * kN)
ops.constraints("Plain")
ops.system("BandGeneral")
ops.test("NormDispIncr", 1e-9, 20)
ops.algorithm("Newton")
ops.integrator("LoadControl", 0.5)
ops.analysis("Static")
ops.analyze(2)
ops.loadConst("-time", 0.0)
ops.rayleigh(0.5, 0.0, 0.0, 0.0)
"""
HEAD = "import openseespy.opensees as ops\nm, kN, strength = 1.0, 1.0, 500.0\n"
PLAIN = HEAD + BODY


def with_build(before="", after="", m=1.0, kN=1.0):
    body = textwrap.indent(f"{before}\n{BODY}{after}", "    ")
    head = f"import openseespy.opensees as ops\nm, kN = {m!r}, {kN!r}\n"
    return f"{head}def build(strength=500.0, q=None):\n{body}\n"


TCL = """\
wipe all; model BasicBuilder -ndm 2 -ndf 2
set strength 500.0
source parts/storey.tcl
uniaxialMaterial Steel01 1 $strength 40000 0.0
uniaxialMaterial Elastic 2 1.e9
node 10 0. 0.; fix 10 1 1
foreach n {1 2} { storey $n }
pattern Plain 1 Linear {
    foreach n {11 12} { load $n 0. -980.665 }
}
recorder Node -file drift.out -time -node 12 -dof 1 disp
constraints Plain; system BandGeneral; test NormDispIncr 1e-9 20; algorithm Newton
integrator LoadControl 0.5; analysis Static; analyze 2; loadConst -time 0.0
puts "T1 = [expr {2 * acos(-1) / sqrt([lindex [eigen -fullGenLapack 1] 0])}]"
rayleigh 0.5 0 0 0
"""
STOREY_TCL = """\
proc storey {n} {
    node [expr {10 + $n}] 0. [expr {3. * $n}] -mass 100. 0.
    element twoNodeLink $n [expr {9 + $n}] [expr {10 + $n}] -mat 1 -dir 2 -doRayleigh
    element corotTruss [expr {10 + $n}] [expr {9 + $n}] [expr {10 + $n}] 1.0 2
}
"""

# One storey on four cantilevers under a rigid floor, which is softer along Y.
IN_SPACE = """\
from openseespy.opensees import *
model("basic", "-ndm", 3, "-ndf", 6)
geomTransf("PDelta", 1, 1, 0, 0)
node(1, 0, 0, 0); fix(1, 1, 1, 1, 1, 1, 1)
node(2, 0, 0, 3); fix(2, 0, 0, 1, 1, 1, 0); mass(2, 100, 100, 0, 0, 0, 100)
for n, (x, y) in enumerate([(3, 3), (-3, 3), (-3, -3), (3, -3)]):
    node(10 + n, x, y, 0); fix(10 + n, 1, 1, 1, 1, 1, 1); node(20 + n, x, y, 3)
    element("elasticBeamColumn", n + 1, 10 + n, 20 + n, 1, 2e8, 8e7, 1e-4, 4e-4, 1e-4, 1)
rigidDiaphragm(3, 2, 20, 21, 22, 23)
rayleigh(0.6, 0, 0, 0)
"""


def periods(loaded=True):
    upper, lower = (STIFFNESS - loaded * floors * MASS * G / HEIGHT for floors in (1, 2))
    values = np.linalg.eigvalsh([[lower + upper, -upper], [-upper, upper]]) / MASS
    return 2 * math.pi / np.sqrt(values)


def study(folder, text, name="tower.py", script=None, **tables):
    folder.mkdir(exist_ok=True)
    (folder / name).write_text(text)
    if "source parts" in text and not (folder / "parts").exists():
        (folder / "parts").mkdir()
        (folder / "parts/storey.tcl").write_text(STOREY_TCL)
    own = {"file": name, **KEYS, **(script or {})}
    own = {key: value for key, value in own.items() if value is not None}
    return Study.load({"frame": {"archetype": "script"}, "script": own, **tables}, folder)


def designed(folder, text, name="tower.py", script=None, **tables):
    """The frame, or why there is none."""
    [case] = study(folder, text, name, script, **tables).design()
    return case.frame or case.message


def measured(frame):
    return {one.name: one.value for one in frame.summary.own_model.measures}


def pulse(folder, count=2):
    """Short records, as the tables of a study."""
    folder.mkdir(exist_ok=True)
    time = np.arange(0, 3, 0.01)
    for number in range(count):
        values = 0.3 * np.sin(2 * np.pi * time / (0.5 + 0.2 * number)) * np.hanning(len(time))
        rows = np.column_stack([time, values])
        np.savetxt(
            folder / f"r{number}.csv", rows, "%.6f", ",", header="time (s),acc (g)", comments=""
        )
    listed = "".join(f"r{n}.csv,quake{n // 2}\n" for n in range(count))
    (folder / "list.csv").write_text(f"file,pair\n{listed}")
    return {"manifest": "list.csv"}
