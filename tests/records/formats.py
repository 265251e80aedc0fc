"""Writers of each format, for the tests. Each takes accelerations in g and gives a file's text."""

import numpy as np

GAL = 980.665


def motion(count=200, seed=0, peak=0.3):
    """Smoothed noise under an envelope, with no mean."""
    noise = np.convolve(np.random.default_rng(seed).normal(size=count + 6), np.hanning(7), "valid")
    values = noise * np.hanning(count + 2)[1:-1]
    values -= values.mean()
    return values * peak / np.abs(values).max()


def rows(values, form, across):
    chunks = (values[i : i + across] for i in range(0, len(values), across))
    return "".join("".join(format(value, form) for value in chunk) + "\n" for chunk in chunks)


def peer(values, dt, component="090", kind="ACCELERATION", unit="G", station="Hill, North"):
    return (
        f"PEER NGA STRONG MOTION DATABASE RECORD\nQuake, 1/2/1990, {station}, {component}\n"
        f"{kind} TIME SERIES IN UNITS OF {unit}\nNPTS= {len(values):6d}, DT= {dt:.4f} SEC,\n"
    ) + rows(values, "15.7E", 5)


def peer_west1(values, dt):
    lines = peer(values, dt, "090 (USGS STATION 1, A)").splitlines(keepends=True)
    return "".join([*lines[:3], f"{len(values)}    {dt:.4f}    NPTS, DT\n", *lines[4:]])


def esm(values, dt, stream="HNE", kind="ACCELERATION", unit="cm/s^2"):
    return (
        "EVENT_NAME: Düzce\nEVENT_DATE_YYYYMMDD: 19991112\nMAGNITUDE_W: \nSTATION_CODE: ABC\n"
        f"SAMPLING_INTERVAL_S: {dt:.6f}\nNDATA: {len(values)}\nSTREAM: {stream}\nUNITS: {unit}\n"
        f"PGA_CM/S^2: {np.abs(values).max() * GAL:.6f}\nDATA_TYPE: {kind}\nUSER5: \n"
    ) + rows(values * GAL, ".6f", 1)


def itaca(values, dt):
    return (
        "Event Date & Time             : 2009-04-06 01:32:39\n"
        "Station Code / Name           : 1 / Somewhere\nOrientation                   : NS\n"
        f"Time Increment (s)            : {dt}\nNumber of Data                : {len(values)}\n"
        "Accelaration time series in m/s/s\n"
    ) + rows(values * GAL / 100, "14.7E", 5)


def afad(values, dt):
    three = np.column_stack([values, values[::-1], values / 2]).ravel() * GAL
    return (
        "STRONG GROUND MOTION RECORDS OF TURKIYE\nSTATION ID              : 0001\n"
        f"NUMBER OF DATA          : {len(values)}\nSAMPLING INTERVAL (sec) : {dt}\n"
        "RAW PGA VALUES (gal)    :\n       N-S          E-W          U-D\n"
    ) + rows(three, "13.6f", 3)


def knet(values, dt, direction="E-W"):
    counts = np.round(values * GAL * 8223790 / 3920).astype(int) - 7919
    return (
        "Origin Time       2014/12/31 23:49:00\nStation Code      ABC001\n"
        f"Sampling Freq(Hz) {1 / dt:g}Hz\nDuration Time(s)  {len(values) * dt:g}\n"
        f"Dir.              {direction}\nScale Factor      3920(gal)/8223790\nMemo.\n"
    ) + rows(counts, "9d", 8)


def csmip(values, dt):
    text = ""
    for number, (name, series) in enumerate(
        [("Up", values / 2), ("90 Deg", values), ("H2", -values)]
    ):
        text += f"Corrected accelerogram   1-A   Chan  {number + 1}: {name}  from\n"
        text += f"Uncorrected Accelerogram Data\nQuake\nDate\n1-A\nChan  {number + 1}: {name}\n"
        for kind, unit in (("accel", "cm/sec2"), ("veloc", "cm/sec")):
            text += f" {len(series)} points of {kind} data equally spaced at {dt} sec, in {unit}."
            text += " (8f10.4)\n" + rows(series * GAL, "10.4f", 8)
        text += "/&  ----------  End of data for channel ----------\n"
    return text


def cosmos(values, dt, azimuth=90):
    integers, reals = np.full(100, -999), np.full(100, -999.0)
    integers[[0, 53]], reals[[33, 61]] = (2, azimuth), (4 * dt, 1000 * dt)
    return (
        "Corrected acceleration    (Format v01.20 with 13 text lines)\nQuake\n"
        f"100 Integer-header values follow on 10 lines, Format= (10I8)\n{rows(integers, '8d', 10)}"
        f" 100 Real-header values follow on  20 lines, Format= (5F15.6)\n{rows(reals, '15.6f', 5)}"
        '   1 Comment line(s) follow, each starting with a "|":\n| 12 pts of interest\n'
        f"{len(values):8d} acceleration pts, approx 1 secs, units=cm/sec2(04),Format=(8F10.4)\n"
        f"{rows(values * GAL, '10.4f', 8)}End-of-data for Chan 1 acceleration\n"
    )


def smc(values, dt, tilt=90):
    integers, reals = np.full(48, -32768), np.full(50, 1.7e38)
    integers[[12, 15, 16]], reals[1] = (tilt, 2, len(values)), 1 / dt
    fields = [f"{v:11.4E}".replace("E+0", "E+").replace("E-0", "E-") for v in values * GAL]
    return (
        "2 CORRECTED ACCELEROGRAM\n*\n*\n 1989 10 18 Quake\n*\nstation = A component= 360\n"
        + "*\n" * 5
        + f"{rows(integers, '10d', 8)}{rows(reals, '15.7E', 5)}|\n|a comment, 1989\n"
        + rows(fields, ">10", 8)
    )


def two_columns(values, dt, separator="\t", header=""):
    return header + "".join(f"{i * dt:.4f}{separator}{v:.7E}\n" for i, v in enumerate(values))


def spreadsheet(values, dt):
    header = "Quake of 1990;\n;\nTime;Acceleration\n[s];[cm/s²]\n"
    return two_columns(values * GAL, dt, ";", header).replace(".", ",")


def titled_rows(values, dt):
    return f"# dt = {dt} s\n# units: g\n# npts: {len(values)}\n" + rows(values, "14.7E", 6)


WRITERS = [
    *(peer, peer_west1, esm, itaca, afad, knet, csmip, cosmos, smc),
    *(spreadsheet, titled_rows),
]
