"""One file for each structural system. Every file here is imported into the catalogue."""
