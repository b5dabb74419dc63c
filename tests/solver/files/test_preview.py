"""Whatever roles a user gives, the tables are read or refused, and every row and column is accounted for."""

import os
import random
from pathlib import Path

import pytest

import quirks
from roomswap.basics.input_kinds import BY_FLAG, FLOW
from roomswap.draft import edits
from roomswap.draft.draft import Draft
from roomswap.files import into_draft
from roomswap.files import preview as previews
from roomswap.files.chosen_tables import ChosenTable
from roomswap.files.inputs import Inputs
from roomswap.files.load import OpenFiles
from roomswap.files.preview import TablePreview
from roomswap.tables.reading import OUT
from roomswap.tables.table import LINES

SCALE = int(os.environ.get("ROOMSWAP_FUZZ", "1"))


def check_accounts(table):
    reading = table.reading
    in_use = {row.number for row in reading.rows}
    assert {row.number for row in reading.table.filled_rows} <= in_use | set(reading.row_roles)
    if reading.table.separator != LINES:
        filled = {k for row in reading.table.rows for k, cell in enumerate(row.cells) if cell}
        assert filled <= set(reading.column_roles)
    assert not {number for number, role in table.settings.row_roles.items() if role == OUT} & in_use
    assert not {k for k, role in table.settings.column_roles.items() if role == OUT} & set(reading.columns)


@pytest.mark.parametrize("seed", range(70 * SCALE))
def test_every_row_and_column_has_a_role_after_any_change(seed):
    case, rng = quirks.dressed(seed), random.Random(seed)
    kind, before = BY_FLAG[case.part], edits.rearranged(Draft.blank(1, 1), case.departments, case.rooms)
    choices = {kind: ChosenTable.of(kind, case.write(), Inputs())}
    preview = TablePreview(
        choices, lambda choices, notify: into_draft.imported(before, choices[kind], notify)
    )
    for _ in range(5):
        assert (preview.draft is None) != (preview.error is None)
        if preview.draft:
            check_accounts(preview.choices[kind])
        row = rng.choice(preview.sheet(kind).filled_rows)
        if preview.column_roles(kind) and rng.random() < 0.5:
            preview.set_column_role(kind, [rng.randrange(row.extent)], rng.choice(preview.column_roles(kind)))
        else:
            preview.set_row_role(kind, [row.number], rng.choice(preview.row_roles(kind)))


def test_a_fix_may_add_the_same_file_as_another_input_but_only_to_a_whole_problem():
    Path("t.csv").write_text(",Lab,Ward,Area\nLab,0,28,40\nWard,5,0,20\n")
    whole, half = (previews.of_files(OpenFiles(Inputs.of(flow="t.csv", grid=grid))) for grid in ("2x2", None))
    fix = whole.remarks(FLOW)[0].fixes[0]
    assert fix not in half.remarks(FLOW)[0].fixes
    whole.apply(FLOW, fix)
    assert [about.size for about in whole.draft.about_departments] == ["40", "20"]
