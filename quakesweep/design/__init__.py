"""Automatic design: linear analysis, the codes' rules, TPMC and the sizing loop."""

from quakesweep.design.linear import LinearModel
from quakesweep.design.reporting import summarise
from quakesweep.design.rules import Rules, System
from quakesweep.design.settings import DesignSettings
from quakesweep.design.sizing import size
from quakesweep.design.summary import (
    Check,
    DesignSummary,
    DeviceSummary,
    MemberSummary,
    StoreySummary,
    TpmcSummary,
)
from quakesweep.design.tpmc import Tpmc

__all__ = [
    "Check",
    "DesignSettings",
    "DesignSummary",
    "DeviceSummary",
    "LinearModel",
    "MemberSummary",
    "Rules",
    "StoreySummary",
    "System",
    "Tpmc",
    "TpmcSummary",
    "size",
    "summarise",
]
