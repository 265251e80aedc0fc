"""Checks `[sensitivity.ranges]` with the rest of the study, before any work starts."""

from dataclasses import replace

from quakesweep.errors import InputError
from quakesweep.study_file import schema
from quakesweep.study_file.cases import Cases
from quakesweep.study_file.problems import Problems, shown
from quakesweep.study_file.spelling import known_keys, respell
from quakesweep.study_file.tables.sensitivity import SensitivitySettings

_WHERE = "sensitivity.ranges: "


def with_checked_ranges(
    settings: SensitivitySettings, cases: Cases, problems: Problems
) -> SensitivitySettings:
    """With its keys and values as the schema spells them."""
    has_first_case, ranges = not problems, {}
    # Whichever analyses the file asks for, the command needs them all.
    cases = replace(cases, analyses=schema.ANALYSES)
    for key, values in known_keys(settings.ranges, problems, _WHERE).items():
        if key.partition(".")[0] in (*schema.STUDY_TABLES, "ida"):
            problems.add(_WHERE + key, "This key only steers the work. Remove it.")
        elif not isinstance(values, list | tuple):
            problems.add(_WHERE + key, f"Give a list of values to try, not {shown(values)}.")
        else:
            ranges[key] = respell(key, values, problems, _WHERE)
            for value in ranges[key] if has_first_case else ():
                try:
                    cases.changed(cases[0], {key: value})
                except InputError as error:
                    problems.add(_WHERE + key, str(error))
    return settings.model_copy(update={"ranges": ranges})
