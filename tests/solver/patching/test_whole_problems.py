"""Random edits to a problem in several files. If nothing is named as left over, it opens again as it was."""

import os
import random
from contextlib import suppress
from pathlib import Path

import pytest

from patched_files import Opened, by_pair
from roomswap import InputError
from roomswap.draft import edits, rule_edits, table_edits
from roomswap.patching.patch import CannotPatchError

D, R = "department", "room"
CHOICES = [
    [
        ("flow", ",Lab,Ward,Shop,Post|Lab,0,4,9,0|Ward,2,0,0,7|Shop,0,1,0,0|Post,3,0,0,0"),
        ("flow", "From,To,Trips|Lab,Ward,4|Shop,Post,2|Ward,Shop,8|Post,Lab,1"),
        ("routes", "Lab -> Ward -> Shop: 2|Post -> Lab: 5|"),
    ],
    [
        ("distance", ",a,b,c,d,e|a,0|b,3,0|c,5,4,0|d,7,6,2,0|e,9,8,5,3,0"),
        ("distance", "From,To,m|a,b,3|a,c,5|a,d,7|b,c,4|b,d,6|c,d,2"),
        ("rooms", "Room,X,Y,Area|a,0,0,50|b,3,0,50|c,0,4,50|d,3,4,50|e,6,0,50"),
        ("plan", "a . b . e|c . d . #|"),
    ],
    [
        None,
        ("departments", "Department,Area,Pin,Forbid|Lab,10,,|Ward,20,,d|Shop,5,,|Post,5,,"),
        ("departments", "Department,Pin|Ward,b"),
    ],
    [None, ("start", "Department,Room|Post,a|Ward,b|Lab,d|Shop,c")],
    [None, None, None, ("trip_cost", ",Lab,Ward,Shop,Post|Lab,,2,1,3|Ward,,,4,2|Shop,,,,5|Post,,,,")],
]


def edit_at_random(rng, files, new_name):
    kind, draft = rng.choice([D, D, R]), files.draft
    names = edits.names(draft, kind)
    name, other = rng.sample(names, 2)
    k, room = rng.randrange(len(draft.departments)), rng.choice(draft.rooms)

    def change(function, *arguments):
        files.draft = function(draft, *arguments)

    rng.choice(
        [
            lambda: files.set(kind, name, other, rng.randint(kind == R, 9)),
            lambda: files.rename(kind, name, new_name),
            lambda: files.add(kind, new_name, rng.randint(0, len(names))),
            lambda: files.remove(kind, name),
            lambda: change(table_edits.sorted_by_name, kind),
            lambda: change(rule_edits.set_departments, {(k, rng.choice(["pin", "forbid", "today"])): room}),
            lambda: change(rule_edits.set_departments, {(k, "size"): "7"}),
            lambda: change(rule_edits.set_rooms, {(0, rng.choice(["size", "x"])): "41"}),
        ]
    )()
    files.draft.problem()


def facts(draft):
    flows = draft.total_flow().tolist()
    return (
        {
            (a, b): flows[i][j]
            for i, a in enumerate(draft.departments)
            for j, b in enumerate(draft.departments)
        },
        by_pair(draft, R),
        draft.by_name(draft.today),
        {
            name: (*about[:2], set(about.forbid))
            for name, about in zip(draft.departments, draft.about_departments, strict=True)
        },
        dict(zip(draft.rooms, draft.about_rooms, strict=True)),
    )


@pytest.mark.parametrize("seed", range(8 * int(os.environ.get("ROOMSWAP_FUZZ", "1"))))
def test_what_is_called_saved_opens_again_whole(seed):
    rng, saved = random.Random(seed), 0
    for _ in range(15):
        given = dict(filter(None, map(rng.choice, CHOICES)))
        for flag, text in given.items():
            Path(f"{flag}.csv").write_text(text.replace("|", "\n"))
        files = Opened(**{flag: f"{flag}.csv" for flag in given})
        with suppress(CannotPatchError):
            for new_name in ("Annex", "Yard 2", "Hall"):
                before = files.draft
                try:
                    edit_at_random(rng, files, new_name)
                except InputError:
                    files.draft = before
                files.save()
                if not files.not_held():
                    assert facts(Opened(**files.given).draft) == facts(files.draft), given
                    saved += 1
    assert saved > 5
