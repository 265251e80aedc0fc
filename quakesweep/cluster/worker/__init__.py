"""The workers' side. Each thread of a dask worker drives one solver in a process of its own.

So a solver that exits, hangs, leaks or writes to the C-level stderr harms nothing but its run.
"""
