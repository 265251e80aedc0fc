"""A device of one's own: a slotted friction connection at the end of each brace."""

import math

from quakesweep.devices import Advice, BraceFuse, Duty, Forces, Fuse, Kinematic, register
from quakesweep.model import Limits
from quakesweep.settings import Origin, setting


@register
class FrictionBrace(BraceFuse):
    """Bolts that slip in slots, and shear off at their ends."""

    recommended_q = Advice(4.0, Origin.ASSUMED)

    type: str = "friction-brace"
    bolt_slip: float = setting(30.0, "Slip force of one bolt, in kN.", Origin.ASSUMED, gt=0)
    slot_mm: float = setting(80.0, "Travel each way.", Origin.ASSUMED, ge=5)

    def fuse(self, duty: Duty) -> Fuse:
        bolts = math.ceil(duty.force / self.bolt_slip)
        slip, slot = bolts * self.bolt_slip, self.slot_mm / 1000
        return Fuse(
            sizes={"bolts": bolts},
            resistance=slip,
            envelope=((0.001, slip), (slot, 1.05 * slip)),  # in m and kN, from yield to failure
            loop=Kinematic(),
            limits=Limits(0.3 * slot, 0.75 * slot, slot),
            capacity=Forces(1.5 * slip, 1.5 * slip),  # what braces, beams and columns must resist
        )
