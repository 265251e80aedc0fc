"""Formats whose header is a list of keys and values: ESM, ITACA, AFAD, K-NET and KiK-net."""

import re

from quakesweep.errors import InputError
from quakesweep.files import parse_number
from quakesweep.records.readers.channel import ACCELERATION, Channel, is_vertical, quantity_of
from quakesweep.records.readers.source import NUMBER, Series, Source

_HEADER_LINES = 120
_KIKNET = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}
RAW = "this is a raw recording, neither filtered nor baseline-corrected."


class _Header:
    """The lines above the first one that starts with a number."""

    def __init__(self, source: Source) -> None:
        self.source = source
        first = source.find(r"^\s*([-+]?[.,]?\d[-+\d.,\sED]*|nan.*)$", 0, _HEADER_LINES)
        self.end = first[0] if first else min(len(source.lines), _HEADER_LINES)

    def entry(self, key: str) -> tuple[int, str] | None:
        found = self.source.find(rf"^\s*(?:{key})(?![\w/])\s*:?(?P<value>.*)", 0, self.end)
        return (found[0], found[1]["value"].strip()) if found else None

    def text(self, *keys: str) -> str:
        return " ".join(entry[1] for key in keys if (entry := self.entry(key)))

    def required(self, key: str, what: str) -> tuple[int, str]:
        if entry := self.entry(key):
            return entry
        raise InputError(f"{self.source.name}: its header lacks {what}. Fetch the file again.")

    def step(self, key: str) -> float | None:
        entry = self.entry(key)
        return self.source.positive(*entry, "The time step") if entry and entry[1] else None

    def series(self, width: int = 0) -> Series:
        return self.source.series(range(self.end, len(self.source.lines)), width)

    def counted(self, key: str, series: Series) -> Series:
        at, count = self.required(key, "the number of values")
        return self.source.counted(series, self.source.positive(at, count, "The count"), at)


def read_esm(source: Source) -> list[Channel]:
    """The DYNA header of ESM, which ITACA and AFAD now use too."""
    header = _Header(source)
    if not (header.entry("SAMPLING_INTERVAL_S") and header.entry("NDATA|STREAM")):
        return []
    quantity = quantity_of(header.text("DATA_TYPE")) or ACCELERATION
    stream, series = header.text("STREAM"), header.series()
    return [
        Channel(
            "ESM",
            header.counted("NDATA", series) if quantity == ACCELERATION else series,
            header.step("SAMPLING_INTERVAL_S") if quantity == ACCELERATION else None,
            header.text("UNITS"),
            stream,
            is_vertical(stream) or stream.upper().endswith("Z"),
            quantity,
            header.text(
                "EVENT_DATE_YYYYMMDD", "EVENT_TIME_HHMMSS", "NETWORK", "STATION_CODE", "LOCATION"
            ),
            parse_number(header.text(r"PGA_\w+/S\^?2")),
            (RAW,) if re.match("(?i)none|not? |unproc", header.text("PROCESSING")) else (),
        )
    ]


def read_itaca(source: Source) -> list[Channel]:
    """The ten-line header of ITACA's first releases."""
    header = _Header(source)
    if not (header.entry(r"Time Increment \(s\)") and header.entry("Orientation|Number of Data")):
        return []
    kind = source.find(r"(.*)time series in\s+(\S+)", 0, header.end)
    component = header.text("Orientation")
    return [
        Channel(
            "ITACA",
            header.counted("Number of Data", header.series(14)),
            header.step(r"Time Increment \(s\)"),
            kind[1][2] if kind else "",
            component,
            is_vertical(component),
            quantity_of(source.text(header.end - 1)) or ACCELERATION,
            header.text("Event Date & Time", "Station Code / Name"),
            parse_number(header.text(r"PGA \(.*?\)")),
        )
    ]


def read_afad(source: Source) -> list[Channel]:
    """The older Turkish format, with a column for each component."""
    header = _Header(source)
    if not source.find("STRONG GROUND MOTION RECORDS OF TURK", 0, 5):
        return []
    components = source.text(header.end - 1).split()
    if not all(re.fullmatch("(?i)[NSEWUD]-?[NSEWUD]|[LTVZ]", name) for name in components):
        raise source.error(header.end - 1, "the columns should be named here, as N-S E-W U-D.")
    values, lines = header.series(12)
    unit = source.find(r"PGA VALUES\s*\((.*?)\)(.*)", 0, header.end)
    peaks = dict(re.findall(rf"\((\S+)\)\s*({NUMBER})", unit[1][2])) if unit else {}
    every = len(components)
    return [
        Channel(
            "AFAD",
            header.counted("NUMBER OF DATA", Series(values[i::every], lines[i::every])),
            header.step(r"SAMPLING INTERVAL \(sec\)"),
            unit[1][1] if unit else "",
            component,
            is_vertical(component),
            recording=header.text("EARTHQUAKE DATE", "STATION ID"),
            stated_peak=parse_number(peaks.get(component, "")),
            notes=(RAW,),
        )
        for i, component in enumerate(components)
    ]


def read_knet(source: Source) -> list[Channel]:
    header = _Header(source)
    if not (header.entry("Origin Time") and header.entry(r"Scale Factor|Sampling Freq\(Hz\)")):
        return []
    at, text = header.required(r"Sampling Freq\(Hz\)", "the sampling frequency")
    rate = source.positive(at, text.lower().removesuffix("hz"), "The sampling frequency")
    at, text = header.required("Scale Factor", "the scale factor")
    if not (scale := re.fullmatch(r"([^(]+)\((.+)\)\s*/(.+)", text)):
        raise source.error(at, "the scale factor should read like 7845(gal)/8223790.")
    top, bottom = (source.positive(at, scale[i], "The scale factor") for i in (1, 3))
    at, text = header.required(r"Duration Time\(s\)", "the duration")
    count = round(rate * source.positive(at, text, "The duration"))
    counts, lines = source.counted(header.series(), max(count, 1), at)
    direction = header.text(r"Dir\.")
    component = _KIKNET.get(direction, direction)
    borehole = direction in ("1", "2", "3")
    note = "this is a raw recording: its mean was removed, but it is not filtered."
    return [
        Channel(
            "KiK-net" if direction in _KIKNET else "K-NET",
            # The counts carry the sensor's offset, which the header's peak leaves out.
            Series((counts - counts.mean()) * top / bottom, lines),
            1 / rate,
            scale[2],
            component,
            is_vertical(component),
            recording=header.text("Origin Time", "Station Code") + " borehole" * borehole,
            stated_peak=parse_number(header.text(r"Max\. Acc\. \(gal\)")),
            notes=(note + " Its sensor is down a borehole." * borehole,),
        )
    ]
