"""Formats with blocks of header numbers in fixed columns: COSMOS, CSMIP V2 and USGS SMC."""

import re
from itertools import pairwise

from quakesweep.errors import InputError
from quakesweep.files import parse_number
from quakesweep.records.readers.channel import ACCELERATION, Channel, is_vertical, quantity_of
from quakesweep.records.readers.keyed import RAW
from quakesweep.records.readers.source import NUMBER, NotARecord, Series, Source

_COSMOS_START = r"\(Format v\d+\.\d+ with"
_CSMIP_START = r"^\s*(un)?corrected accelerogram.*chan"
_WIDTH = r"\(\s*\d*[IFEG](\d{1,2})[\d.]*\)"


def read_cosmos(source: Source) -> list[Channel]:
    return [_cosmos(source, *span) for span in _spans(source, _COSMOS_START)]


def _cosmos(source: Source, start: int, stop: int) -> Channel:
    quantity = quantity_of(source.text(start)) or ACCELERATION
    if quantity == "spectrum":
        raise NotARecord(f"{source.name}: this is a spectrum file. Use its acceleration file.")
    integers_at, _ = _need(source, "Integer.header values", start, stop)
    reals_at, _ = _need(source, "Real.header values", integers_at, stop)
    comments_at, _ = _need(source, r"^\s*\d+ Comment line", reals_at, stop)
    at, data = _need(source, r"^\s*(\d+)\s.*pts.*units\s*=\s*([^(,]+)", comments_at, stop)
    integers = _block(source, integers_at, reals_at).values
    reals = _block(source, reals_at, comments_at).values
    if len(integers) < 54 or len(reals) < 64:
        raise source.error(integers_at, "the header's numbers are cut short. Fetch the file again.")
    end = source.find(r"^\s*(End.of.data|/&)", at, stop)
    series = _block(source, at, end[0] if end else stop)

    # The format counts from 1. Integer 54 is the azimuth, or a code from 400 to 402 if vertical.
    named = source.find(r"^\s*Sta Cha[^:]*:(?:\s*\d+:)?([^(]*)", start, integers_at)
    code = source.find(r"<SCNL>[^.]*\.(\w+)", comments_at, at)
    component = code[1][1] if code else named[1][1].strip() if named else ""
    return Channel(
        "COSMOS",
        source.counted(series, int(data[1]), at),
        # Real 62 is the step of these values, in ms; real 34 is that of the raw recording.
        reals[61] / 1000 if reals[61] > 0 else None,
        data[2].strip(),
        component,
        400 <= integers[53] <= 402 or is_vertical(component),
        quantity,
        f"{source.text(start + 1)} {source.text(start + 4)}",
        reals[63] if reals[63] != -999 else None,
        (RAW,) if integers[0] < 2 else (),
    )


def read_csmip(source: Source) -> list[Channel]:
    if source.find("^Response and Fourier amplitude spectra", 0, 1):
        raise NotARecord(f"{source.name}: this is a spectrum file. Use its V2 file.")
    if source.find(r"^\s*uncorrected accelerogram data", 0, 1):
        raise NotARecord(f"{source.name}: this is an uncorrected (V1) record. Use its V2 file.")
    return [_csmip(source, *span) for span in _spans(source, _CSMIP_START)]


def _csmip(source: Source, start: int, stop: int) -> Channel:
    pattern = rf"(\d+) points of acc\w* data equally spaced at\s*({NUMBER})\s*sec(.*)"
    at, data = _need(source, pattern, start, stop)
    end = source.find(r"points of \w+ data|^\s*/&", at + 1, stop)
    unit = re.search(r"(?:units:|\bin)\s*([^\s()]+)", data[3], re.IGNORECASE)
    named = source.find(r"^\s*chan\s*\d+:\s*(\S+(?: deg)?)", start, at)
    peak = source.find(rf"peak acceleration\s*=\s*({NUMBER})", start, at)
    component = named[1][1] if named else ""
    return Channel(
        "CSMIP V2",
        source.counted(_block(source, at, end[0] if end else stop, 10), int(data[1]), at),
        source.positive(at, data[2], "The time step"),
        unit[1] if unit else "",
        component,
        is_vertical(component),
        recording=f"{source.text(start + 2)} {source.text(start + 4)}",
        stated_peak=parse_number(peak[1][1]) if peak else None,
    )


def read_smc(source: Source) -> list[Channel]:
    kinds = "(UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|(RESPONSE|FOURIER).*SPECTR"
    if not (kind := source.find(rf"^\s*\d ({kinds})", 0, 1)):
        return []
    quantity = quantity_of(kind[1][1])
    if quantity != ACCELERATION:
        raise NotARecord(f"{source.name}: this is a {quantity} file. Use its acceleration file.")
    # Eleven lines of text, 48 integers on six lines, 50 reals on ten, then comments.
    at, _ = _need(source, r"^\s*-?\d+(\s+-?\d+){7}$", 1, 12)
    if len(source.lines) < at + 17:
        raise source.error(at, "the header's numbers are cut short. Fetch the file again.")
    integers = source.counted(source.series(range(at, at + 6), 10), 48, at).values
    reals = source.counted(source.series(range(at + 6, at + 16), 15), 50, at + 6).values
    if not 0 < reals[1] < 1e29:
        raise source.error(at + 6, "its samples are unevenly spaced. Use the corrected record.")
    data = (i for i in range(at + 16, len(source.lines)) if "|" not in source.text(i)[:4])
    named = source.find(r"(.*)component\s*=\s*(\S*)", 0, at)
    component = named[1][2] if named else ""
    return [
        Channel(
            "USGS SMC",
            source.counted(source.series(data, 10), integers[16], at + 2),
            1 / reals[1],
            "cm/s2",  # fixed by the format
            component,
            # Integer 13 is the angle from straight up.
            integers[12] in (0, 180) or is_vertical(component),
            recording=f"{source.text(3)} {named[1][1]}" if named else "",
            notes=(RAW,) if kind[1][2] else (),
        )
    ]


def _spans(source: Source, pattern: str) -> list[tuple[int, int]]:
    """The lines of each channel, if the file starts as `pattern` does."""
    if not source.find(pattern, 0, 3):
        return []
    search = re.compile(pattern, re.IGNORECASE).search
    starts = [i for i in range(len(source.lines)) if search(source.text(i))]
    return list(pairwise([*starts, len(source.lines)]))


def _need(source: Source, pattern: str, start: int, stop: int) -> tuple[int, re.Match[str]]:
    if found := source.find(pattern, start, stop):
        return found
    raise InputError(
        f"{source.where(start)}: the header from here on is incomplete. Fetch it again."
    )


def _block(source: Source, heading: int, stop: int, width: int = 0) -> Series:
    """The numbers under a heading, which may give their Fortran format."""
    stated = re.search(_WIDTH, source.text(heading), re.IGNORECASE)
    return source.series(range(heading + 1, stop), int(stated[1]) if stated else width)
