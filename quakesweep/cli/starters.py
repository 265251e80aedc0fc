"""The commands that help to write a study: init and schema."""

import json
import shlex
import shutil
from pathlib import Path
from typing import Annotated

import typer

from quakesweep.errors import InputError, suggest


def bundled_studies() -> dict[str, Path]:
    return _bundled("*.toml")


def _bundled(pattern: str) -> dict[str, Path]:
    """A wheel carries them inside the package; a checkout has them beside it."""
    package = Path(__file__).resolve().parents[1]
    folder = package / "studies" if (package / "studies").is_dir() else package.parent / "studies"
    return {path.stem: path for path in sorted(folder.glob(pattern))}


def init(
    name: Annotated[
        str | None, typer.Argument(metavar="NAME", help="Leave it out to list the studies.")
    ] = None,
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="DIR", help="Folder to copy it to.")
    ] = Path(),
) -> None:
    """Copy a bundled study to start from, or a synthetic test to calibrate on."""
    studies = bundled_studies() | _bundled("*.csv")
    if name is None:
        width = max(map(len, studies), default=0)
        for stem, path in studies.items():
            print(f"{stem:{width}}  {_description(path)}")
        return
    study = studies.get(name.lower().removesuffix(".toml").removesuffix(".csv"))
    if study is None:
        raise InputError(f"There is no bundled study '{name}'. {suggest(name, studies)}")
    _copy(study, out)
    copy = shlex.quote(str(out / study.name))
    if study.suffix == ".csv":
        fitted = shlex.quote(str(out / "calibrated"))
        print(f"Wrote {copy}. Next:\n  quakesweep calibrate {copy} --out {fitted}")
        return
    print(f"Wrote {copy}. Next:\n  quakesweep plan {copy}")
    print(f"  quakesweep run {copy} --out {shlex.quote(str(out / 'out' / study.stem))}")


def schema() -> None:
    """Print the study file's JSON Schema, for editors."""
    from quakesweep.study_file.json_schema import json_schema

    print(json.dumps(json_schema(), indent=1))


def _description(study: Path) -> str:
    first = study.read_text(encoding="utf-8").partition("\n")[0]
    return first.lstrip("# ") if first.startswith("#") else ""


def _copy(study: Path, folder: Path) -> None:
    """With the folder of its name, which holds the files that it needs."""
    sources = [path for path in (study, study.with_suffix("")) if path.exists()]
    for target in (folder / source.name for source in sources):
        if target.exists() or target.is_symlink():
            raise InputError(f"{target} exists already. Move it, or choose a folder with --out.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for source in sources:
            (shutil.copytree if source.is_dir() else shutil.copyfile)(source, folder / source.name)
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}. Choose another.") from None
