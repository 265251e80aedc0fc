"""The summary table of FEMA P695; any table as text, CSV and LaTeX."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep.assessment import claims, groups
from quakesweep.errors import InputError

_HEADINGS = {
    "R or q": "$R$ or $q$",
    "T (s)": "$T$ (s)",
    "T1 (s)": "$T_1$ (s)",
    "S_MT (g)": "$S_{MT}$ (g)",
    "Omega": r"$\Omega$",
    "Omega at slip": r"$\Omega$ at slip",
    "mu_T": r"$\mu_T$",
    "S_CT (g)": r"$\hat{S}_{CT}$ (g)",
    "beta_TOT": r"$\beta_{TOT}$",
}
_ESCAPES = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # at the start of a row, LaTeX would read [ and * as options of the line break
    "*": "{*}",
    "\n": " ",
}
_MEAN = "mean of group"


def p695_table(cube: xr.Dataset) -> pd.DataFrame:
    """Text for print: each group's archetypes, then its mean. A bound shows as ">1.23".

    T is the anchor period, at which S_MT and S_CT are read. A result holds with its caveats only.
    """
    frames, rows = groups.archetypes(cube), []
    means = groups.group_table(frames)
    for name, members in frames.groupby("group", sort=False):
        for row in members.itertuples():
            twin_bounds = row.acmr_first_failure_lower, row.acmr_first_failure_upper
            two_anchors = row.design_force_period != row.code_period
            checks = row.standing._replace(missing=()).sentences
            rows.append(
                {
                    "Group": name,
                    "Archetype": row.archetype,
                    "R or q": figure(row.design_q),
                    "T (s)": figure(row.anchor_period),
                    "T1 (s)": figure(row.period),
                    "S_MT (g)": figure(row.anchor_s_mt),
                    "Omega": figure(row.overstrength, row.overstrength_is_lower_bound),
                    "Omega at slip": figure(row.overstrength_at_slip),
                    "mu_T": figure(row.ductility, row.ductility_is_lower_bound),
                    "S_CT (g)": figure(row.anchor_s_ct),
                    "CMR": figure(row.cmr),
                    "SSF": figure(row.ssf),
                    "ACMR": figure(row.acmr) or bound(row.acmr_lower, row.acmr_upper),
                    "ACMR first failure": figure(row.acmr_first_failure) or bound(*twin_bounds),
                    "ACMR design period": figure(row.acmr_design_period) * two_anchors,
                    "ACMR code period": figure(row.acmr_code_period) * two_anchors,
                    "beta_TOT": figure(row.beta_total, digits=3),
                    "Acceptable": figure(row.acceptable_acmr),
                    "Cause": row.causes,
                    "Result": row.verdict,
                    "Caveats": row.caveats,
                    "Notes": " ".join(filter(None, (row.message, row.margin_message, *checks))),
                }
            )
        mean, standing = means.loc[name], claims.together(members["standing"])
        rows.append(
            {
                "Group": name,
                "Archetype": _MEAN,
                "Omega": figure(mean.overstrength, members["overstrength_is_lower_bound"].any()),
                "ACMR": figure(mean.acmr),
                "ACMR first failure": figure(mean.acmr_first_failure),
                "Acceptable": figure(mean.acceptable_acmr),
                "Result": mean.mean_verdict,
                "Caveats": standing.caveats(mean.mean_verdict, mean.verdict_first_failure),
                "Notes": " ".join(standing.sentences),
            }
        )
    return pd.DataFrame(rows).fillna("")


def figure(value: float, is_lower_bound: bool = False, digits: int = 2) -> str:
    return "" if np.isnan(value) else f"{'>' if is_lower_bound else ''}{value:.{digits}f}"


def bound(lower: float, upper: float) -> str:
    if lower > 0:
        return f">{lower:.2f}"
    return f"<{upper:.2f}" if upper < np.inf else ""


def as_text(table: pd.DataFrame) -> pd.DataFrame:
    """Every cell as text for print: three significant digits, and nothing for NaN."""

    def text(cell: object) -> str:
        if not isinstance(cell, float):
            return str(cell)
        if np.isnan(cell):
            return ""
        return f"{cell:.2e}" if 0 < abs(cell) < 0.002 else f"{cell:#.3g}".rstrip(".")

    return table.map(text).astype(object)


def for_print(table: pd.DataFrame) -> pd.DataFrame:
    """`as_text`, with the caveats in the verdict's own cell, so that none is read without them."""
    cells = as_text(table)
    for verdict, caveats in (("verdict", "caveats"), ("Result", "Caveats")):
        if verdict in cells and caveats in cells:
            cells[verdict] = list(map(claims.with_caveats, cells.pop(verdict), cells.pop(caveats)))
    return cells


def to_latex(table: pd.DataFrame) -> str:
    """A tabular that needs no package. Notes become comments, and groups get a heading row.

    What makes a result a screening, and each failed design check, is printed at the foot.
    """
    cells = for_print(table)
    notes = cells.filter(["Notes", "message"])
    columns = [name for name in cells if name not in ("Group", *notes)]
    columns = [name for name in columns if cells.empty or any(cells[name])]
    is_words = cells[columns].map(lambda cell: bool(cell.strip("0123456789.<>e+-inf"))).any()
    lines = [
        rf"\begin{{tabular}}{{{''.join('l' if words else 'r' for words in is_words)}}}",
        r"\hline",
        " & ".join(_HEADINGS.get(name) or _escape(name) for name in columns) + r" \\",
    ]
    for name, rows in cells.groupby(cells.get("Group", lambda _: ""), sort=False):
        title = rf"\multicolumn{{{len(columns)}}}{{l}}{{Performance group: {_escape(name)}}} \\"
        lines += [r"\hline", title] if name else [r"\hline"]
        for index, row in rows.iterrows():
            note = " ".join(" ".join(notes.loc[index]).split())
            line = " & ".join(map(_escape, row[columns])) + r" \\"
            lines.append(f"{line} % {note}" if note else line)
    said = dict.fromkeys(part for note in notes.to_numpy().ravel() for part in sentences(note))
    foot = [
        rf"\multicolumn{{{len(columns)}}}{{p{{0.9\linewidth}}}}{{{_escape(sentence)}}} \\"
        for sentence in said
        if sentence.startswith(claims.OPENINGS)
    ]
    return "\n".join([*lines, r"\hline", *foot, r"\end{tabular}", ""])


def sentences(message: str) -> list[str]:
    """A message is a list of sentences, of which cases share some."""
    return list(filter(None, re.split(r"(?<=\.) (?=[A-Z0-9])", message)))


def _escape(text: str) -> str:
    return text.translate(str.maketrans(_ESCAPES))


def to_csv(table: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    formula = re.compile(r"^(?=[=+@\t\r]|-(?![\d.]+$))")
    safe = table.map(lambda cell: formula.sub("'", cell) if isinstance(cell, str) else cell)
    return str(safe.to_csv(index=False, float_format="%.5g", lineterminator="\n"))


def write_table(table: pd.DataFrame, stem: Path) -> list[Path]:
    """Write `stem.csv` and `stem.tex`, and return their paths."""
    texts = {Path(f"{stem}.csv"): to_csv(table), Path(f"{stem}.tex"): to_latex(table)}
    try:
        stem.parent.mkdir(parents=True, exist_ok=True)
        for path, text in texts.items():
            path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"Cannot write {error.filename or stem}: {error.strerror}. Close it if it is open, or "
            "choose another folder."
        ) from None
    return list(texts)


def write_tables(cube: xr.Dataset, folder: str | Path) -> list[Path]:
    """Write `p695.csv` and `p695.tex`, and return their paths."""
    return write_table(p695_table(cube), Path(folder) / "p695")
