"""Factors into the internal units: kN, m, t, s, rad. So `355 * MPA` is in kN/m2."""

G = 9.80665
MPA = 1e3
MM = 1e-3
