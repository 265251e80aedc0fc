"""One file for each source or subject. Files that start with an underscore are helpers."""
