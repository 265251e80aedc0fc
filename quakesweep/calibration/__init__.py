"""From a device's cyclic tests to its law, and to a study of its behaviour factor."""

from quakesweep.calibration.calibrating import calibrate
from quakesweep.calibration.result import Calibration
from quakesweep.calibration.study_text import study_text

__all__ = ["Calibration", "calibrate", "study_text"]
