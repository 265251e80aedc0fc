"""Running a user's OpenSeesPy or Tcl script once, to record the model that it builds.

It runs in a process and a copy of its folder of its own, so it can harm neither the study nor
the user's files. Workers get the recorded commands, and need neither the files nor their imports.
"""
