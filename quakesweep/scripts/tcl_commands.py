"""Where a command of OpenSees's Tcl differs from OpenSeesPy's function."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from quakesweep.model.scripted import Argument
from quakesweep.scripts.session import Session

DOING_NOTHING = (
    *("print", "display", "vrp", "vpn", "vup", "prp", "viewWindow", "plane"),
    *("projection", "fill", "port", "video", "setPrecision", "suppressPrint"),
)
ALIASES = {"fiberSec": ("section", "Fiber"), "uniaxialTest": ("testUniaxialMaterial",)}
_KINDS = {
    ("geomTransf", "LinearWithPDelta"): "PDelta",
    ("patch", "quadr"): "quad",
    ("section", "fiberSec"): "Fiber",
    ("system", "SparseGEN"): "SparseGeneral",
    ("timeSeries", "Series"): "Path",
    ("element", "nonlinearBeamColumn"): "forceBeamColumn",
}
_WITH_SECTIONS = {"forceBeamColumn": "Lobatto", "dispBeamColumn": "Legendre"}
_WHOLE = re.compile(r"[+-]?\d+")
_FIRST_TAG = 1_900_000_000


class Translator:
    def __init__(self, session: Session, split: Callable[[str], Sequence[Any]]) -> None:
        self._call, self._split = session.call, split
        self._tags = itertools.count(_FIRST_TAG)

    def run(self, name: str, words: Sequence[str]) -> Any:
        if name in DOING_NOTHING:
            return 0
        name, *first = ALIASES.get(name, (name,))
        values: list[Argument] = [*first, *self._values(words)]
        if values:
            values[0] = _KINDS.get((name, str(values[0])), values[0])
        match name, values:
            case "wipe", _:
                values = []
            case "eigen", [*options, count]:
                values = [*(o for o in options if str(o).startswith("-")), count]
            case "system", [kind, "-piv"]:
                values = [kind]
            case "pattern", ["Plain", tag, str() as kind, *rest] if not kind.startswith("-"):
                values = ["Plain", tag, self._series(kind, rest)]
            case "element", [str() as kind, *rest] if kind in _WITH_SECTIONS:
                values = [kind, *self._beam_column(kind, rest)]
            case "element", ["beamWithHinges", *rest]:
                values = ["forceBeamColumn", *self._beam_with_hinges(rest)]
        return self._call(name, values)

    def _values(self, words: Iterable[str]) -> Iterator[Argument]:
        """A word may be a list, as that of a series' values. A file's name stays whole."""
        previous = ""
        for word in words:
            is_name = previous.startswith("-file")
            for part in (word,) if is_name else map(str, self._split(word)):
                yield part if is_name else _value(part)
            previous = word

    def _new(self, name: str, kind: Argument, *values: Argument) -> int:
        tag = next(self._tags)
        self._call(name, (kind, tag, *values))
        return tag

    def _series(self, kind: str, options: Sequence[Argument]) -> int:
        """Tcl lets a pattern spell its series out. A factor on the one is a factor on the other."""
        own = ("-factor" if option == "-fact" else option for option in options)
        return self._new("timeSeries", _KINDS.get(("timeSeries", kind), kind), *own)

    def _beam_column(self, kind: str, values: list[Argument]) -> list[Argument]:
        """OpenSeesPy takes the sections and their places from a `beamIntegration`."""
        head, (fourth, *rest) = values[:3], values[3:]
        rule: list[Argument]
        if isinstance(rest[0], str) and not rest[0].startswith("-"):
            options = next(
                (n for n, v in enumerate(rest) if str(v)[:1] == "-" and isinstance(v, str)),
                len(rest),
            )
            transformation, rule, rest = fourth, rest[:options], rest[options:]
        elif rest[0] == "-sections":
            count = int(fourth)
            rule = [_WITH_SECTIONS[kind], count, *rest[1 : count + 1]]
            transformation, *rest = rest[count + 1 :]
        elif len(rest) == 1 or isinstance(rest[1], str):
            return values  # OpenSeesPy's own form
        else:
            section, transformation, *rest = rest
            rule = [_WITH_SECTIONS[kind], section, fourth]
        if "-integration" in rest:
            place = rest.index("-integration")
            rule[0], rest = rest[place + 1], rest[:place] + rest[place + 2 :]
        return [*head, transformation, self._new("beamIntegration", *rule), *rest]

    def _beam_with_hinges(self, values: list[Argument]) -> list[Argument]:
        options = next((n for n, v in enumerate(values) if isinstance(v, str)), len(values))
        *elastic, transformation = values[7:options]
        interior = self._new("section", "Elastic", *elastic)
        rule = self._new("beamIntegration", "HingeRadau", *values[3:7], interior)
        return [*values[:3], transformation, rule, *values[options:]]


def _value(word: str) -> Argument:
    if _WHOLE.fullmatch(word):
        # As in OpenSees, a leading zero makes an octal number of a tag.
        return int(word, 8) if re.fullmatch(r"[+-]?0[0-7]+", word) else int(word)
    try:
        return float(word) if any(map(str.isdigit, word)) else word
    except ValueError:
        return word
