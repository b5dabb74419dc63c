"""A random table, spelling and edits. Saved, it reads as the screen showed, and no other byte has moved."""

import os
import random
import re
from contextlib import suppress
from pathlib import Path

import pytest

import quirks
from forms import NAMES, matrix_rows, write_text, write_workbook
from patched_files import Opened, by_pair
from roomswap import InputError
from roomswap.draft import edits
from roomswap.patching.patch import CannotPatchError

SCALE = int(os.environ.get("ROOMSWAP_FUZZ", "1"))
ENCODINGS = {
    "latin": ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"],
    "japanese": ["utf-8", "cp932"],
}
NEW_NAMES = ["Annex", "Goods in", "Yard 2", "East, upper", "=Sum", "a;b"]


def random_chart(rng, form):
    """Returns what was opened, the kind of its names, whether it has any, and its encoding."""
    flag, alphabet = rng.choice(["flow", "distance"]), rng.choice(["latin", "latin", "japanese"])
    names = rng.sample([name for name in NAMES[alphabet] if name != "007"], rng.randint(4, 7))
    points, n = [(7 * k + rng.randint(0, 5), rng.randint(0, 40)) for k in range(len(names))], len(names)
    values = [[abs(a - c) + abs(b - d) + 0.5 * (a != c) for c, d in points] for a, b in points]
    if flag == "flow":
        values = [
            [
                0 if i == j or ((j - i) % n > 2 and rng.random() < 0.4) else rng.randint(11, 1999)
                for j in range(n)
            ]
            for i in range(n)
        ]
    separator, edges = rng.choice(",;\t| "), rng.choice(["both", "both", "both", "top", "side", "none"])
    if form == "list":
        pairs = [(i, j) for i in range(n) for j in range(n) if values[i][j] and (flag == "flow" or i < j)]
        rows, edges = (
            [["From", "To", flag.title()], *([names[i], names[j], values[i][j]] for i, j in pairs)],
            "both",
        )
    else:
        rows = matrix_rows(rng, names, values, flag, edges)
    encoding = rng.choice(ENCODINGS[alphabet])
    if form == "workbook":
        write_workbook(file := "t.xlsx", {flag: rows})
    else:
        write_text(rng, file := "t.csv", rows, separator, [encoding])
    other_half = {"grid": "4x4"} if flag == "flow" else {"flow": "pair.csv"}
    Path("pair.csv").write_text("From,To,Trips\nP,Q,1\n")
    return (
        Opened(**{flag: file}, **other_half, encoding="cp932" if encoding == "cp932" else None),
        "department" if flag == "flow" else "room",
        edges != "none",
        encoding,
    )


def edit_at_random(rng, opened, kind, fresh):
    names = edits.names(opened.draft, kind)
    action = rng.choice(["set", "set", "rename", "add", "remove", "move"])
    if action == "set":
        opened.set(
            kind,
            *rng.sample(names, 2),
            rng.choice([3, 48, 2.5, 1.125, 123456, *[0] * (kind == "department")]),
        )
    elif action == "rename":
        opened.rename(kind, rng.choice(names), fresh.pop())
    elif action == "add":
        opened.add(kind, name := fresh.pop(), rng.randint(0, len(names)))
        for other in names if kind == "room" else rng.sample(names, rng.randint(0, 2)):
            opened.set(kind, name, other, rng.randint(50, 99))
    elif action == "remove" and len(names) > 4:
        opened.remove(kind, rng.choice(names))
    elif action == "move":
        opened.move(kind, rng.choice(names), rng.randrange(len(names)))


def check_reads_back(opened, kind, has_names):
    again = Opened(**opened.given).draft
    if has_names:
        assert by_pair(again, kind) == by_pair(opened.draft, kind)
        assert set(edits.names(again, kind)) == set(edits.names(opened.draft, kind))
    else:
        assert list(by_pair(again, kind).values()) == list(by_pair(opened.draft, kind).values())


@pytest.mark.parametrize("seed", range(60 * SCALE))
def test_one_changed_cell_changes_its_own_bytes_and_its_totals(seed):
    rng = random.Random(seed)
    opened, kind, has_names, encoding = random_chart(rng, rng.choice(["matrix", "matrix", "list"]))
    before = Path("t.csv").read_bytes().decode(encoding)
    opened.set(kind, *rng.choice(list(by_pair(opened.draft, kind))), 7)
    opened.save()
    check_reads_back(opened, kind, has_names)
    old, new = (
        re.split(r"(\r\n|\r|\n)", text) for text in (before, Path("t.csv").read_bytes().decode(encoding))
    )
    changed = [(a, b) for a, b in zip(old, new, strict=True) if a != b]
    totals, is_continental = (
        "Total" in before,
        next(t for t in opened.tables if t.path.name == "t.csv").places.separator != ",",
    )
    assert len(changed) in ([1 + totals] if kind == "department" else [1, 2])
    for lines in changed:
        first, second = (
            re.findall(r'"[^"]*"|[^;\t| ]+' if is_continental else r'"[^"]*"|[^,;\t| ]+', line)
            for line in lines
        )
        assert len(first) == len(second)
        assert (
            1 <= sum(a != b for a, b in zip(first, second, strict=True)) <= 1 + totals + ("Total" in lines[0])
        )


@pytest.mark.parametrize("seed", range(90 * SCALE))
def test_any_edits_read_back_and_leave_titles_and_notes(seed):
    rng = random.Random(seed)
    form = "workbook" if seed % 30 == 0 else rng.choice(["matrix", "matrix", "list"])
    opened, kind, has_names, encoding = random_chart(rng, form)
    path, fresh = next(Path().glob("t.*")), rng.sample(NEW_NAMES, len(NEW_NAMES))
    before = "" if form == "workbook" else path.read_bytes().decode(encoding)
    for _ in range(2):
        for _ in range(rng.randint(1, 3)):
            edit_at_random(rng, opened, kind, fresh)
        opened.save()
        check_reads_back(opened, kind, has_names)
    if before:
        after = path.read_bytes().decode(encoding)
        prose = r"(?:sep=|Survey|Counted|# exported)[^\r\n]*\r?\n?"
        assert re.findall(prose, after) == re.findall(prose, before)
        assert set(re.findall(r"\r\n|\r|\n", after)) == set(re.findall(r"\r\n|\r|\n", before))


@pytest.mark.parametrize("seed", range(10 * SCALE))
def test_a_table_with_quirks_takes_its_edits_or_says_why_not(seed):
    saved = 0
    for number in range(7 * seed, 7 * seed + 7):
        case, rng = quirks.dressed(number), random.Random(number)
        given, kind = quirks.inputs_for(case), "room" if case.part == "distance" else "department"
        Path("pair.csv").write_text("From,To,Trips\nP,Q,1\n")
        try:
            opened = Opened(**given | ({"tour": False, "flow": "pair.csv"} if "tour" in given else {}))
        except InputError:
            continue
        if case.part == "routes":
            opened.rename(kind, opened.draft.departments[1], "Annex")
        else:
            edit_at_random(rng, opened, kind, ["Annex"])
        with suppress(CannotPatchError):
            opened.save()
            check_reads_back(opened, kind, all(table.has_names for table in opened.tables))
            saved += 1
    assert saved >= 2
