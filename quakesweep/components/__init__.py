"""Models of plain steel and concrete members: from a section to its laws and limits."""
