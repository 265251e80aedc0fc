"""The summary table of FEMA P695, as text, CSV and LaTeX."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from quakesweep.assessment import groups

_HEADINGS = {
    "Group": "Group",
    "Archetype": "Archetype",
    "R or q": "$R$ or $q$",
    "T (s)": "$T$ (s)",
    "T1 (s)": "$T_1$ (s)",
    "S_MT (g)": "$S_{MT}$ (g)",
    "Omega": r"$\Omega$",
    "mu_T": r"$\mu_T$",
    "S_CT (g)": r"$\hat{S}_{CT}$ (g)",
    "CMR": "CMR",
    "SSF": "SSF",
    "ACMR": "ACMR",
    "beta_TOT": r"$\beta_{TOT}$",
    "Acceptable": "Acceptable",
    "Result": "Result",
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
    """Text for print: each group's archetypes, then its mean. A bound shows as ">1.23"."""
    means, rows = groups.performance_groups(cube), []
    for name, members in groups.archetypes(cube).groupby("group", sort=False):
        for row in members.itertuples():
            rows.append(
                {
                    "Group": name,
                    "Archetype": row.archetype,
                    "R or q": figure(row.design_q),
                    "T (s)": figure(row.code_period),
                    "T1 (s)": figure(row.period),
                    "S_MT (g)": figure(row.mce_intensity),
                    "Omega": figure(row.overstrength, row.overstrength_is_lower_bound),
                    "mu_T": figure(row.ductility, row.ductility_is_lower_bound),
                    "S_CT (g)": figure(row.s_ct),
                    "CMR": figure(row.cmr),
                    "SSF": figure(row.ssf),
                    "ACMR": figure(row.acmr) or _bound(row.acmr_lower, row.acmr_upper),
                    "beta_TOT": figure(row.beta_total, digits=3),
                    "Acceptable": figure(row.acceptable_acmr),
                    "Result": row.verdict,
                    "Notes": row.message,
                }
            )
        mean = means.loc[name]
        rows.append(
            {
                "Group": name,
                "Archetype": _MEAN,
                "Omega": figure(mean.overstrength, members["overstrength_is_lower_bound"].any()),
                "ACMR": figure(mean.acmr),
                "Acceptable": figure(mean.acceptable_acmr),
                "Result": mean.mean_verdict,
                "Notes": mean.message,
            }
        )
    return pd.DataFrame(rows).fillna("")


def figure(value: float, is_lower_bound: bool = False, digits: int = 2) -> str:
    return "" if np.isnan(value) else f"{'>' if is_lower_bound else ''}{value:.{digits}f}"


def _bound(lower: float, upper: float) -> str:
    if lower > 0:
        return f">{lower:.2f}"
    return f"<{upper:.2f}" if upper < np.inf else ""


def to_latex(table: pd.DataFrame) -> str:
    """A `p695_table` as a tabular that needs no package. Its notes become comments."""
    columns = [name for name in _HEADINGS if name != "Group"]
    lines = [
        rf"\begin{{tabular}}{{l{'r' * (len(columns) - 2)}l}}",
        r"\hline",
        " & ".join(_HEADINGS[name] for name in columns) + r" \\",
    ]
    for name, rows in table.groupby("Group", sort=False):
        title = rf"\multicolumn{{{len(columns)}}}{{l}}{{Performance group: {_escape(name)}}} \\"
        lines += [r"\hline", title]
        for _, row in rows.iterrows():
            note = f" % {row['Notes']}" if row["Notes"] else ""
            lines.append(" & ".join(map(_escape, row[columns])) + r" \\" + note)
    return "\n".join([*lines, r"\hline", r"\end{tabular}", ""])


def _escape(text: str) -> str:
    return text.translate(str.maketrans(_ESCAPES))


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    formula = re.compile(r"^(?=[=+@\t\r]|-(?![\d.]+$))")
    safe = table.map(lambda cell: formula.sub("'", cell) if isinstance(cell, str) else cell)
    safe.to_csv(path, index=False, encoding="utf-8", float_format="%.5g")


def write_tables(cube: xr.Dataset, folder: str | Path) -> list[Path]:
    """Write `p695.csv` and `p695.tex`, and return their paths."""
    table, folder = p695_table(cube), Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    write_csv(table, folder / "p695.csv")
    (folder / "p695.tex").write_text(to_latex(table), encoding="utf-8")
    return [folder / "p695.csv", folder / "p695.tex"]
