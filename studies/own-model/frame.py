"""A made-up steel frame of three storeys with a leaning column, in kip and inch."""

import math

import openseespy.opensees as ops

STOREYS, HEIGHT, SPAN, G = 3, 156.0, 288.0, 386.1
FLOOR_WEIGHT, E, COLUMN_INERTIA, BEAM_INERTIA = 250.0, 29000.0, 3000.0, 2400.0
CODE_PERIOD, SPECTRUM = 0.74, 0.81  # in s, and the design spectrum there in g


def build(q=8.0, overstrength=2.0, damping=0.02):
    base_shear = SPECTRUM * STOREYS * FLOOR_WEIGHT / q
    # All hinges are alike, and yield together under forces at two thirds of the height.
    moment = overstrength * base_shear * HEIGHT * (2 * STOREYS + 1) / 3 / (2 * STOREYS + 2)

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("PDelta", 1)
    ops.uniaxialMaterial("Elastic", 1, 1e7)
    backbone = (0.03, 0.15, 0.2, moment, 1.1, 0.2)
    ops.uniaxialMaterial("IMKBilin", 2, 2e7, *backbone, *backbone, *[1.5] * 3, *[1.0] * 5)

    hinges = []
    for floor in range(STOREYS + 1):
        left, right, leaning = (10 * floor + line for line in (1, 2, 3))
        for node, x in ((left, 0.0), (right, SPAN), (leaning, 2 * SPAN)):
            ops.node(node, x, floor * HEIGHT)
        ops.fix(leaning, *((0, 0, 1) if floor else (1, 1, 1)))
        for node in (left, right):
            # The far side of its hinge: the support, or the beam's end.
            ops.node(100 + node, *ops.nodeCoord(node))
            ops.element("zeroLength", node, node, 100 + node, "-mat", 1, 1, 2, "-dir", 1, 2, 3)
            hinges.append(node)
            if floor:
                ops.mass(node, FLOOR_WEIGHT / G / 2, 0.0, 0.0)
                column = (60.0, E, COLUMN_INERTIA, 1)
                ops.element("elasticBeamColumn", 200 + node, node - 10, node, *column)
            else:
                ops.fix(100 + node, 1, 1, 1)
        if floor:
            beam = (60.0, E, BEAM_INERTIA, 1)
            ops.element("elasticBeamColumn", 300 + floor, 100 + left, 100 + right, *beam)
            ops.element("corotTruss", 400 + floor, leaning - 10, leaning, 1.0, 1)
            ops.equalDOF(right, leaning, 1)

    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for floor in range(1, STOREYS + 1):
        ops.load(10 * floor + 3, 0.0, -FLOOR_WEIGHT, 0.0)

    # The same ratio at the first period and at a fifth of it, with none in the hinges.
    frequency = math.sqrt(ops.eigen(1)[0])
    ops.rayleigh(damping * frequency * 5 / 3, 0.0, damping / (3 * frequency), 0.0)

    return {
        "length_unit": "in",
        "force_unit": "kip",
        "floor_nodes": [10 * floor + 1 for floor in range(STOREYS + 1)],
        "design_base_shear": base_shear,
        "code_period": CODE_PERIOD,
        "damping_ratio": damping,
        "responses": {
            "hinge": {
                "elements": hinges,
                "response": "deformation",
                "component": 3,
                "failure": 0.06,
            }
        },
    }
