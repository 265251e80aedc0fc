"""A user's own OpenSees model, from a Python or Tcl script."""
