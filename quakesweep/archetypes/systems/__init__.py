"""A folder for each family of systems, with its tables, members and presets."""
