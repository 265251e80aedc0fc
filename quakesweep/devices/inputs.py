"""Kinds of input that several devices share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, TypeAlias, TypeVar

from pydantic import BeforeValidator, ValidationInfo

from quakesweep import files, sections
from quakesweep.errors import InputError

_Value = TypeVar("_Value")


def as_list(value: Any) -> Any:
    """Lets one value stand for a list of one."""
    return value if isinstance(value, list | tuple) else (value,)


def _known_grade(grade: Any) -> Any:
    if isinstance(grade, dict | sections.SteelProperties):
        return sections.SteelProperties.model_validate(grade)
    return sections.steel(str(grade)).name


Grade: TypeAlias = Annotated[str | sections.SteelProperties, BeforeValidator(_known_grade)]
"""A steel by its name or by its properties, for `sections.steel`."""

ByStorey: TypeAlias = Annotated[tuple[_Value, ...], BeforeValidator(as_list)]
"""One value for all storeys, or one for each from the ground up. Empty for automatic sizing."""


def check_by_storey(key: str, values: Sequence[object], storeys: int) -> None:
    if len(values) not in (0, 1, storeys):
        raise InputError(
            f"{key} lists {len(values)} storeys, but the frame has {storeys}. Give one value for "
            "each storey, from the ground up, or one for all."
        )


def of_storey(values: Sequence[_Value], storey: int) -> _Value | None:
    """What a `ByStorey` input gives for a storey, counted from 1."""
    return values[storey - 1 if len(values) > 1 else 0] if values else None


def study_path(written: str, info: ValidationInfo) -> Path:
    """A path from the study's folder, which validation is given as `context={"folder": ...}`."""
    return files.resolve(written, (info.context or {}).get("folder", ".")).absolute()
