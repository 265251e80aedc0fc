"""The `[script]` table."""

import keyword
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    PositiveFloat,
    PrivateAttr,
    ValidationInfo,
    field_validator,
    model_validator,
)

from quakesweep import files
from quakesweep.devices.inputs import as_list
from quakesweep.errors import InputError
from quakesweep.files.text import missing
from quakesweep.model.scripted import NODE_RESPONSES
from quakesweep.settings import OPEN_TABLE, Origin, Table, setting

LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
FORCES = {"N": 1e-3, "kN": 1.0, "MN": 1e3, "kgf": 9.80665e-3, "tf": 9.80665}
FORCES |= {"lbf": 4.4482216152605e-3, "kip": 4.4482216152605}

_Tags = Annotated[tuple[int, ...], BeforeValidator(as_list)]
_Range = PositiveFloat | tuple[Annotated[float, Field(lt=0)], PositiveFloat]


class ResponseSettings(Table):
    elements: _Tags = ()
    nodes: _Tags = ()
    response: Annotated[tuple[str | int, ...], BeforeValidator(as_list)]
    component: int = Field(1, ge=1)
    quantity: Literal["force", "length", "moment"] | None = None
    failure: _Range | None = None
    limit: _Range | None = None
    kind: str = "component"

    @model_validator(mode="before")
    @classmethod
    def _one_is_as_good_as_several(cls, table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        if unknown := table.keys() - {*cls.model_fields, "element", "node"}:
            known = ", ".join(cls.model_fields)
            raise InputError(f"A response has no key '{min(unknown)}'. Its keys are {known}.")
        if "response" not in table:
            raise InputError('Each response needs the key `response`, as in response = "force".')
        return {f"{k}s" if k in ("element", "node") else k: value for k, value in table.items()}

    @model_validator(mode="after")
    def _of_elements_or_nodes(self) -> Self:
        if bool(self.elements) == bool(self.nodes):
            raise InputError("Give each response either `elements` or `nodes`.")
        if self.nodes and self.response not in [(name,) for name in NODE_RESPONSES]:
            raise InputError(f"The response of a node is one of {', '.join(NODE_RESPONSES)}.")
        return self


class ScriptSettings(Table):
    """Your own OpenSees model. Its function `build` may return these keys, but for the first two.

    Values are in the script's units.
    """

    file: str | None = setting(None, "A Python or Tcl file that builds the model.")
    parameters: Annotated[dict[str, Any], OPEN_TABLE] = setting(
        {}, "Passed to `build`, or else set as variables. Sweep one as `script.parameters.NAME`."
    )
    length_unit: Literal["m", "cm", "mm", "in", "ft"] | None = setting(None, "Time is in seconds.")
    force_unit: Literal["N", "kN", "MN", "kgf", "tf", "lbf", "kip"] | None = setting(
        None, "Masses are in the unit that follows from the two."
    )
    floor_nodes: _Tags = setting((), "A node of the ground, and then one of each floor upwards.")
    storey_heights: Annotated[tuple[PositiveFloat, ...], BeforeValidator(as_list)] = setting(
        (), "Only where the floor nodes' coordinates do not give them."
    )
    design_base_shear: float | None = setting(None, "For the overstrength of FEMA P695.", gt=0)
    code_period: float | None = setting(
        None, "In s, by the code's formula, for FEMA P695. Default: the first period.", gt=0, le=10
    )
    gravity_load: float | None = setting(
        None, "What the supports should carry, for the health check. Default: the weight.", ge=0
    )
    damping_ratio: float | None = setting(
        None, "What the first mode should have, for the health check. It adds none.", ge=0, le=0.5
    )
    responses: dict[str, ResponseSettings] = setting(
        {}, "Further responses to store, and limits on them: a table for each, by its name."
    )
    time_step: float | None = setting(
        None, "The longest, in s. Default: found by a convergence check.", ge=1e-5, le=0.05
    )
    direction: int | None = setting(
        None,
        "In 3D, the degree of freedom along which to push. Default: that of the longer period.",
        ge=1,
        le=3,
    )
    three_d_factor: float = setting(
        1.2,
        "On the CMR of a 3D model, which meets both components at once.",
        Origin.RECALLED,
        "FEMA P695, section 6.4.5",
        spread=(),
        ge=1,
        le=1.5,
    )

    _folder: Path = PrivateAttr(Path())

    @property
    def path(self) -> Path:
        return files.resolve(self.file or "", self._folder).resolve()

    def __hash__(self) -> int:
        return hash(self.model_dump_json())

    @model_validator(mode="after")
    def _in_the_studys_folder(self, info: ValidationInfo) -> Self:
        self._folder = (info.context or {}).get("folder", self._folder)
        return self

    @field_validator("file")
    @classmethod
    def _is_a_script(cls, text: str | None, info: ValidationInfo) -> str | None:
        if text is not None:
            path = files.resolve(text, (info.context or {}).get("folder", Path()))
            if not files.exists(path):
                raise InputError(missing(path))
            if path.suffix.lower() not in (".py", ".tcl") or path.is_dir():
                raise InputError(f"{path.name} is no .py or .tcl file. Save the model as one.")
        return text

    @field_validator("parameters")
    @classmethod
    def _are_variables(cls, parameters: dict[str, Any]) -> dict[str, Any]:
        for name, value in parameters.items():
            if not name.isidentifier() or keyword.iskeyword(name):
                raise InputError(f"'{name}' cannot name a variable. Use letters, digits and _.")
            if not _is_plain(value):
                raise InputError(
                    f"Give {name} a number, a text, true or false, or a list of those."
                )
        return parameters

    @field_validator("floor_nodes")
    @classmethod
    def _has_a_floor(cls, nodes: tuple[int, ...]) -> tuple[int, ...]:
        if len(set(nodes)) < max(len(nodes), 2):
            raise InputError("Give a node of the ground and then one of each floor, each once.")
        return nodes


def _is_plain(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return all(map(_is_plain, value))
    return isinstance(value, str | int | float)


TABLE = ScriptSettings
