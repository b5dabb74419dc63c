"""Seeded property test: a table in any mix of quirks comes out right, or is refused or warned of by name."""

import os

import pytest

import quirks
from plain_tables import with_each_advice
from roomswap import InputError, load

SCALE = int(os.environ.get("ROOMSWAP_FUZZ", "1"))


def outcome(case, given):
    """What was read, or None, and the warnings or the refusal."""
    notes = []
    try:
        problem = load(**given, notify=notes.append)
    except InputError as error:
        return None, str(error)
    warnings = " ".join(note for note in notes if "warning: " in note)
    if case.part == "departments":
        return (problem.rules.department_sizes if len(problem.departments) == case.size else "more"), warnings
    if case.part == "start":
        return {
            name: problem.rooms[k] for name, k in zip(problem.departments, problem.today, strict=True)
        }, warnings
    names, values = (
        (problem.rooms, problem.distance) if case.part == "distance" else (problem.departments, problem.flow)
    )
    pairs = quirks.by_pair(names, values.tolist())
    return (pairs if len(names) == case.size else "more"), warnings


def can_be_settled(case, given, message, steps=3):
    for changed in with_each_advice(given, message) if steps else ():
        found, next_message = outcome(case, changed)
        if found == case.truth or (
            next_message != message and can_be_settled(case, changed, next_message, steps - 1)
        ):
            return True
    return False


@pytest.mark.parametrize("seed", range(420 * SCALE))
def test_no_table_is_misread_in_silence(seed):
    case = quirks.dressed(seed)
    given = quirks.inputs_for(case)
    found, message = outcome(case, given)
    if found is None or found != case.truth:
        assert any(name in message for name in case.names), (case.quirks, message)
        assert case.truth is None or can_be_settled(case, given, message), (case.quirks, message)
    elif "unknown rule" in case.quirks:
        assert case.names[-1] in message
