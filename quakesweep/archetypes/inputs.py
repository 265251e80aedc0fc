"""Everything that decides a frame's design and its model."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Self, TypeVar

from pydantic import Field, create_model, model_validator

from quakesweep import devices
from quakesweep.archetypes.discovery import system_tables
from quakesweep.archetypes.members import MemberSettings
from quakesweep.archetypes.registry import Archetype, DesignedFrame, archetype, catalogue
from quakesweep.archetypes.settings import (
    DampingSettings,
    FrameSettings,
    LoadSettings,
    ModelSettings,
)
from quakesweep.codes import Site
from quakesweep.design import DesignSettings
from quakesweep.design.gravity import Combination
from quakesweep.devices import CONVENTIONAL, AnyDevice, BeamEndDevice, Conventional, Device, Slot
from quakesweep.errors import InputError
from quakesweep.settings import Assumption, Origin, Table, assumptions

_Slotted = TypeVar("_Slotted", bound=Device)
_SystemTable = TypeVar("_SystemTable", bound=Table)

_P695_GRAVITY = Combination(1.05, 0.25)

_SYSTEM_TABLES = system_tables()
if TYPE_CHECKING:
    _SystemTables = Table
else:
    _fields = {name: (table, table()) for name, table in _SYSTEM_TABLES.items()}
    _SystemTables = create_model("_SystemTables", __base__=Table, **_fields)


class FrameInputs(_SystemTables):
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

    @property
    def system(self) -> "Archetype[FrameInputs]":
        return archetype(self.frame.archetype)

    def table(self, kind: type[_SystemTable]) -> _SystemTable:
        """One of the system tables, by its class."""
        return next(t for name in _SYSTEM_TABLES if isinstance(t := getattr(self, name), kind))

    @property
    def analysis_gravity(self) -> Combination:
        choice = self.model.gravity
        if choice == "p695" or (choice == "code" and self.site.code == "asce7"):
            return _P695_GRAVITY
        return Combination(1.0, self.loads.psi2)

    def assumptions(self) -> Iterator[Assumption]:
        """The assumed and recalled defaults in force, the archetype's own among them."""
        yield from (a for a in assumptions(self) if self.depends_on(a.key))
        system = self.system
        for name, defaults in system.defaults({}).items():
            table = getattr(self, name)
            for key, value in defaults.items():
                if getattr(table, key) == value:
                    text = type(table).model_fields[key].description
                    source = f"the default of '{system.name}'"
                    yield Assumption(f"{name}.{key}", value, Origin.ASSUMED, text, source)

    def depends_on(self, key: str) -> bool:
        """Whether the values of this key, or table, can change the frame's results."""
        name, system = key.partition(".")[0], self.system
        if system.reads_only and name in type(self).model_fields:
            return name in system.reads_only
        table = _SYSTEM_TABLES.get(name)
        if table is None or table in system.tables:
            return True
        return not self.device.slots().isdisjoint(getattr(table, "used_in_slots", ()))

    def unused_tables(self) -> frozenset[str]:
        """The tables that have no bearing on this frame, and of which it reads no key."""
        read = {key.partition(".")[0] for key in self.system.reads_only}
        return frozenset(n for n in type(self).model_fields.keys() - read if not self.depends_on(n))

    def device_in(self, slot: type[_Slotted]) -> _Slotted:
        """The device for a slot, named by its base such as `BeamEndDevice`, or plain steel."""
        joint = self.joint if slot is BeamEndDevice else None
        return next(d for d in (joint, self.device, Conventional()) if isinstance(d, slot))

    @model_validator(mode="before")
    @classmethod
    def _archetypes_defaults(cls, tables: Any) -> Any:
        frame = tables.get("frame") if isinstance(tables, dict) else None
        name = str(frame.get("archetype")).lower() if isinstance(frame, dict) else ""
        if name not in catalogue():
            return tables
        given = {key: table for key, table in tables.items() if isinstance(table, dict)}
        defaults = catalogue()[name].defaults(given).items()
        return {**dict(defaults), **tables} | {
            key: {**table, **given[key]} for key, table in defaults if key in given
        }

    @model_validator(mode="before")
    @classmethod
    def _listed_members_are_given(cls, tables: Any) -> Any:
        if isinstance(tables, dict) and isinstance(members := tables.get("members"), dict):
            design = tables.get("design", {})
            if members.keys() - {"sections"} and isinstance(design, dict):
                return {**tables, "design": {"method": "given", **design}}
        return tables

    @model_validator(mode="before")
    @classmethod
    def _device_names_its_host(cls, tables: Any) -> Any:
        if not isinstance(tables, dict) or not isinstance(device := tables.get("device"), dict):
            return tables
        frame, kind = tables.get("frame", {}), devices.catalogue().get(str(device.get("type")))
        if isinstance(frame, dict) and kind and kind.archetype:
            return {**tables, "frame": {"archetype": kind.archetype, **frame}}
        return tables

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        masses, storeys = self.loads.floor_masses, self.frame.storeys
        if masses is not None and len(masses) != storeys:
            raise InputError(
                f"loads.floor_masses lists {len(masses)} floors, but the frame has {storeys} "
                "storeys. Give one mass for each."
            )
        for device in filter(None, (self.device, self.joint)):
            device.check_storeys(self.system.device_storeys(self))
        self._check_panel_zones()
        self._check_hosting()
        self.system.check(self)
        return self

    def _check_panel_zones(self) -> None:
        model, lines = self.model, len(self.frame.bays) + 1
        if model.panel_zones == "flexible" and not model.joint_zones:
            raise InputError('model.panel_zones = "flexible" needs model.joint_zones = true.')
        if model.doublers_mm and model.panel_zones != "flexible":
            raise InputError('model.doublers_mm counts only with model.panel_zones = "flexible".')
        if len(model.doublers_mm) not in (0, 1, lines):
            raise InputError(
                f"model.doublers_mm lists {len(model.doublers_mm)} plates, but the frame has "
                f"{lines} column lines. Give one for each, or one for all."
            )

    def _check_hosting(self) -> None:
        system, slots = self.system, self.device.slots()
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
    return inputs.system.design(inputs)
