"""Which of OpenSeesPy's functions belong to a model."""

import re

_READS_OR_WRITES = re.compile(
    r"get[A-Z].*|node[A-Z].*|ele(?!ment$|Load$)[A-Z].*|section[A-Z].*|basic[A-Z].*|sens[A-Z].*"
    r"|print.*|test(Iter|Norms?)|.*CPU|num(Fact|Iter)|systemSize|classType|(py)?version|reactions"
    r"|record(er)?|logFile|database|save|restore|convert.*|stripXML|modalProperties|sdfResponse"
    r"|searchPeerNGA|metaData|run[A-Z].*|start|stop|setPrecision|setMaxOpenFiles|build|_.*"
)


def shapes_the_model(name: str) -> bool:
    """False for one that only asks for a value, or that writes a file."""
    return not _READS_OR_WRITES.fullmatch(name)
