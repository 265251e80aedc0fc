"""One file for each device. Every file here is imported into the catalogue."""
