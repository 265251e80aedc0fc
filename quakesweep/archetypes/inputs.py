"""Everything that decides a frame's design and its model."""

from typing import Any, Self, TypeVar

from pydantic import Field, model_validator

from quakesweep.archetypes.members import MemberSettings
from quakesweep.archetypes.registry import DesignedFrame, archetype, catalogue
from quakesweep.archetypes.settings import (
    DampingSettings,
    FrameSettings,
    LoadSettings,
    ModelSettings,
)
from quakesweep.codes import Site
from quakesweep.design import DesignSettings
from quakesweep.devices import CONVENTIONAL, AnyDevice, BeamEndDevice, Conventional, Device, Slot
from quakesweep.errors import InputError
from quakesweep.settings import Table

_Slotted = TypeVar("_Slotted", bound=Device)


class FrameInputs(Table):
    """The tables of a study file that concern the frame. Validating them designs nothing."""

    frame: FrameSettings
    loads: LoadSettings = LoadSettings()
    site: Site = Site()
    design: DesignSettings = DesignSettings()
    members: MemberSettings = MemberSettings()
    device: AnyDevice = Conventional()
    joint: AnyDevice | None = Field(None, description="The beam-end device, beside another.")
    model: ModelSettings = ModelSettings()
    damping: DampingSettings = DampingSettings()

    def device_in(self, slot: type[_Slotted]) -> _Slotted:
        """The device for a slot, named by its base such as `BeamEndDevice`, or plain steel."""
        joint = self.joint if slot is BeamEndDevice else None
        return next(d for d in (joint, self.device, Conventional()) if isinstance(d, slot))

    @model_validator(mode="before")
    @classmethod
    def _listed_members_are_given(cls, tables: Any) -> Any:
        if isinstance(tables, dict) and isinstance(members := tables.get("members"), dict):
            design = tables.get("design", {})
            if members.keys() - {"sections"} and isinstance(design, dict):
                return {**tables, "design": {"method": "given", **design}}
        return tables

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        masses, storeys = self.loads.floor_masses, self.frame.storeys
        if masses is not None and len(masses) != storeys:
            raise InputError(
                f"loads.floor_masses lists {len(masses)} floors, but the frame has {storeys} "
                "storeys. Give one mass for each."
            )
        for device in (self.device, self.joint):
            if device:
                device.check_storeys(storeys)
        self._check_hosting()
        archetype(self.frame.archetype).check(self)
        return self

    def _check_hosting(self) -> None:
        system, slots = archetype(self.frame.archetype), self.device.slots()
        if self.joint and Slot.BEAM_END not in self.joint.slots():
            raise InputError(
                f"joint.type: '{self.joint.type}' does not sit at a beam end. Name it in [device]."
            )
        for key, device in (("device", self.device), ("joint", self.joint)):
            if device and device.type != CONVENTIONAL and not device.slots() & system.slots:
                hosts = [name for name, host in catalogue().items() if host.slots & device.slots()]
                raise InputError(
                    f"{key}.type: the archetype '{system.name}' has no place for '{device.type}'. "
                    f"These can host it: {', '.join(hosts) or 'none'}."
                )
        if (
            self.joint
            and self.device.type != CONVENTIONAL
            and slots & system.slots == {Slot.BEAM_END}
        ):
            raise InputError(
                f"[device] ('{self.device.type}') and [joint] ('{self.joint.type}') both sit at "
                "the beam ends. Keep one of them."
            )


def design_frame(inputs: FrameInputs) -> DesignedFrame:
    """Design the frame and build its nonlinear model. Raises DesignError with the reason."""
    return archetype(inputs.frame.archetype).design(inputs)
