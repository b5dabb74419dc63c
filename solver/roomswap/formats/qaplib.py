"""QAPLIB's problems (.dat) and layouts (.sln)."""

import math
import re
from pathlib import Path

import numpy as np

from roomswap.basics import limits, plain_numbers
from roomswap.basics.arithmetic import PLAIN, spell
from roomswap.basics.arrays import Array, scalar
from roomswap.basics.names import Index, counted
from roomswap.basics.notes import Notify, about, warning
from roomswap.draft.draft import Draft
from roomswap.draft.of_problem import draft_of
from roomswap.errors import InputError, at
from roomswap.problem import Problem, model_of

_COMMENT = re.compile(r"(?m)(?:#|//|%|!).*$|^[ \t]*(?:[;*]|[cC] ).*$")


def only_numbers(text: str) -> str:
    """The text with spaces in the place of its comments and commas."""
    has_more = re.search(r"[#/%!;*cC,]", text)
    return _COMMENT.sub(lambda found: " " * len(found[0]), text).replace(",", " ") if has_more else text


def is_problem(text: str, *, may_be_cut_off: bool = True) -> bool:
    """Whether a text is n and then two n × n tables, whatever its file is called."""
    head = only_numbers(text[:20_000].rpartition("\n")[0] if len(text) > 20_000 else text)
    if not (first := re.fullmatch(r"\s*([1-9][0-9]{0,3})\s[-+.\deE\s]+", head)):
        return False
    n, widths = int(first[1]), [len(line.split()) for line in head.strip().split("\n")]
    # A bare matrix, a triangle or a list could have just as many numbers.
    is_regular = len(widths) > 1 and (len(set(widths)) == 1 or widths == sorted(set(widths)))
    is_table = is_regular or (widths[0] > 2 and (len(widths) > 1 or len(text) > 20_000))
    return (
        n > 1
        and not is_table
        and (1.5 * n * n + n if may_be_cut_off else 2 * n * n + 1)
        <= plain_numbers.count(only_numbers(text), 3 * n * n)
        <= 2 * n * n + 3
    )


def is_layout(text: str, path: Path, departments: int) -> bool:
    """Whether a text is a bare list of rooms, perhaps after their count and a cost."""
    if path.suffix.lower() == ".sln":
        return True
    if len(text) > 100 * (departments + 100):
        return False
    lines = [line.split() for line in _as_words(text).split("\n") if line.split()]
    words = [word for line in lines for word in line]
    is_pairs = len(lines) == departments and all(len(line) == 2 for line in lines)
    return all(map(PLAIN.fullmatch, words)) and 0 <= len(words) - departments <= 2 and not is_pairs


def _as_words(text: str) -> str:
    return re.sub(r"[,;()\[\]{}]", " ", only_numbers(text))


def _problem(text: str, source: object) -> Problem:
    text = only_numbers(text)
    if not (first := re.search(r"(\S+)([^\n]*)", text)):
        raise InputError(f"{source}: the file is empty. It should hold n, then two n × n tables.")
    line = text.count("\n", 0, first.start()) + 1
    with at(f"{source}, line {line}"):
        n = plain_numbers.size(first[1])
    values, wanted = plain_numbers.parse(text, source)[1:], 2 * n * n
    # Some files give the best known cost after n, and some after the tables.
    if len(first[2].split()) == 1 and (n > 1 or len(values) > wanted):
        values = values[1:]
    if not wanted <= len(values) <= wanted + 1:
        advice = "The file may be cut off." if len(values) < wanted else "Check n on the first line."
        last = text.rstrip().count("\n") + 1
        raise InputError(
            f"{source}, line {last}: two {n} × {n} tables take {wanted:,} numbers, "
            f"but there are {len(values):,}. {advice}"
        )
    flow, distance = values[:wanted].reshape(2, n, n)
    return Problem(flow, distance)


def read_draft(text: str, path: Path, notify: Notify) -> Draft:
    draft = draft_of(_problem(text, path))
    notify(about(path, f"{counted(len(draft.rooms), 'department')} and rooms, in QAPLIB's format"))
    return draft


def _positions(listing: Array, problem: Problem, *, is_bare: bool) -> Array:
    """The rooms' positions from 0. A bare list may give the rooms' names instead, if those are numbers."""
    by_name = Index(problem.rooms, "room").positions_of(map(spell, listing.tolist()))
    return np.array(by_name) if is_bare and None not in by_name else listing - (0 if 0 in listing else 1)


def read_layout(text: str, source: object, problem: Problem, notify: Notify) -> Array:
    """Reads a layout whose rooms count from 0 or 1.

    Some files list the inverse permutation. The stated cost shows which of the two is meant.
    """
    values = plain_numbers.parse(_as_words(text), source)
    m = len(problem.departments)
    n = len(problem.rooms)
    # The rooms may be preceded by their count, the cost, or both.
    head, listing = values[:-m], values[-m:]
    head_fits = len(head) < 2 or (len(head) == 2 and head[0] == m)
    if len(listing) < m or not head_fits:
        raise InputError(
            f"{source}: it holds {len(values)} numbers, but a layout of this problem is {m}, its cost, "
            f"and {m} rooms. Check that the two files belong together."
        )
    with at(source):
        layout = model_of(problem).checked(_positions(listing, problem, is_bare=not len(head)))
    if not len(head):
        return layout
    stated = scalar(head[-1])
    for reading in [layout, np.argsort(layout)] if m == n else [layout]:
        if math.isclose(problem.cost(reading), stated, rel_tol=1e-12):
            return reading
    if len(head) == 2 or stated != m:
        costs = f"it states the cost {spell(stated)}, but its layout costs {spell(problem.cost(layout))}."
        notify(warning(f"{costs} The layout is taken as written.", file=source))
    return layout


def check_has_rooms(problem: Problem) -> None:
    if not model_of(problem).has_fixed_rooms:
        raise InputError(
            "this format is for rooms, and a site has none. Use .csv for its rectangles, or .toml."
        )


def check_has_one_room_each(problem: Problem) -> None:
    check_has_rooms(problem)
    if model_of(problem).split:
        raise InputError("this format cannot hold departments of several rooms. Use .csv or .toml.")


def check_fits(problem: Problem) -> None:
    check_has_one_room_each(problem)
    if len(problem.departments) < len(problem.rooms) or model_of(problem).placing is not None:
        raise InputError(
            "a .dat file cannot hold spare rooms, or costs of placing and moving. Save as .toml."
        )
    if (
        sum(plain_numbers.length(table) + table.size for table in (problem.flow, problem.distance))
        > limits.FILE_BYTES
    ):
        raise InputError(f"it would be past the limit of {limits.FILE_BYTES >> 20} MB. Save as .toml.")


def write_problem(problem: Problem) -> str:
    tables = (
        "".join(" ".join(map(spell, row)) + "\n" for row in matrix.tolist())
        for matrix in (problem.flow, problem.distance)
    )
    return f"{len(problem.rooms)}\n\n" + "\n".join(tables)


def write_layout(problem: Problem, layout: Array) -> str:
    return f"{len(layout)} {spell(problem.cost(layout))}\n{' '.join(str(room + 1) for room in layout)}\n"
