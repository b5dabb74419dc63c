"""An .xlsx is patched in place, and all else in it stays."""

import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from forms import write_workbook
from patched_files import Opened, by_pair
from roomswap.patching import saving_back

D = "department"
FLOW = [
    ["", "Lab", "Ward", "Shop", "Total"],
    ["Lab", 0, 4, 1, 5],
    ["Ward", 2, 0, 3, 5],
    ["Shop", 5, 6, 0, 11],
]
# One white pixel.
PICTURE = bytes.fromhex(
    "89504e470d0a1a0a0000000d4948445200000001000000010802000000907753de0000000c49444154789c63f8ffff3f0005fe"
    "02fe0def46b80000000049454e44ae426082"
)


def styled_workbook(more=lambda book, sheet: None):
    Path("logo.png").write_bytes(PICTURE)
    with xlsxwriter.Workbook("b.xlsx") as book:
        sheet, bold, money = (
            book.add_worksheet("Flow"),
            book.add_format({"bold": 1}),
            book.add_format({"num_format": "0.0"}),
        )
        sheet.write("A1", "Survey of March")
        for number, (name, *cells) in enumerate(FLOW, 2):
            sheet.write(number, 0, name, bold)
            sheet.write_row(number, 1, cells, money)
        sheet.merge_range("A9:C9", "Counted by day", bold)
        sheet.conditional_format("B4:D6", {"type": "3_color_scale"})
        sheet.print_area("A1:E9")
        sheet.insert_image("H2", "logo.png")
        book.add_worksheet("Notes").write("A1", "Keep me")
        more(book, sheet)
    return Opened(flow="b.xlsx", grid="2x2")


def members():
    with zipfile.ZipFile("b.xlsx") as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_one_cell_and_its_total_change_and_nothing_else():
    files, before = styled_workbook(), members()
    files.set(D, "Ward", "Shop", 7.5)
    files.save()
    after, sheet = members(), "xl/worksheets/sheet1.xml"
    assert list(after) == list(before) and [name for name in before if before[name] != after[name]] == [sheet]
    rows = zip(before[sheet].split(b"<row"), after[sheet].split(b"<row"), strict=True)
    assert sum(old != new for old, new in rows) == 1
    cells = openpyxl.load_workbook("b.xlsx")["Flow"]["A5:E5"][0]
    assert [cell.value for cell in cells] == ["Ward", 2, 0, 7.5, 9.5] and cells[3].number_format == "0.0"


def test_new_rows_and_columns_take_the_styles_and_ranges_follow():
    files = styled_workbook()
    files.add(D, "=R&D <1>")
    files.set(D, "=R&D <1>", "Lab", 8)
    files.rename(D, "Ward", "007")
    files.save()
    sheet = openpyxl.load_workbook("b.xlsx")["Flow"]
    assert [cell.value for cell in sheet[3]] == [None, "Lab", "007", "Shop", "=R&D <1>", "Total"]
    assert [cell.value for cell in sheet[7]] == ["=R&D <1>", 8, 0, 0, 0, 8]
    assert (sheet["A7"].data_type, sheet["A7"].font.bold, sheet["E7"].number_format) == ("s", True, "0.0")
    assert (sheet["A10"].value, str(sheet.merged_cells), sheet.print_area) == (
        "Counted by day",
        "A10:C10",
        "'Flow'!$A$1:$F$10",
    )
    assert [str(each.sqref) for each in sheet.conditional_formatting] == ["B4:E7"]


def test_a_list_that_is_formatted_as_a_table_grows():
    with xlsxwriter.Workbook("b.xlsx") as book:
        headings = [{"header": word} for word in ("From", "To", "Trips")]
        book.add_worksheet("Flow").add_table(
            "A1:C3", {"data": [["A", "B", 4], ["B", "C", 2]], "columns": headings}
        )
    files = Opened(flow="b.xlsx", grid="2x2")
    files.set(D, "C", "A", 9)
    files.save()
    sheet = openpyxl.load_workbook("b.xlsx")["Flow"]
    assert sheet.tables["Table1"].ref == "A1:C4" and [cell.value for cell in sheet[4]] == ["C", "A", 9]


def with_a_formula():
    return styled_workbook(
        lambda book, _: book.add_worksheet("Sums").write_formula("A1", "=Flow!B5", None, 2)
    )


def with_a_note():
    return styled_workbook(lambda _, sheet: sheet.write_comment("B6", "a guess"))


def as_xls():
    write_workbook("b.xls", {"Flow": FLOW})
    return Opened(flow="b.xls", grid="2x2")


@pytest.mark.parametrize(
    ("make", "reason"),
    [(with_a_formula, '"Sums" has formulas'), (with_a_note, "notes on its cells"), (as_xls, "only an .xlsx")],
)
def test_where_no_patch_is_safe_there_is_a_reason_and_a_copy(make, reason):
    files = make()
    files.remove(D, "Ward")
    (change,) = saving_back.changes(files.tables, files.draft)
    assert reason in change.reason
    (copy,) = saving_back.as_copies(change, files.draft)
    copy.path.write_bytes(copy.data)
    assert by_pair(Opened(flow="b-edited.csv", grid="2x2").draft, D) == {
        ("Lab", "Shop"): 1,
        ("Shop", "Lab"): 5,
    }
