"""What a workbook hides from a plain reading: hidden sheets, merged cells, formulas, errors and times."""

import re
import shlex
import struct
import zipfile
from datetime import timedelta

import openpyxl
import pytest
import xlsxwriter
import xlwt

from forms import write_workbook
from roomswap import InputError, load

FLOW = [["", "a", "b", "c"], ["a", 0, 2, 3], ["b", 1, 0, 4], ["c", 6, 7, 0]]
DISTANCE = [["", "r", "s", "t"], ["r", 0, 1, 3], ["s", 1, 0, 2], ["t", 3, 2, 0]]
COST = 3 * 1 + 9 * 3 + 11 * 2


def book_of(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def loaded(*file, **given):
    notes = []
    return load(*file, **given, notify=notes.append), " ".join(notes)


def ods_with(attributes, text=""):
    """The flows as .ods, with these attributes on the cell C2."""
    write_workbook("plain.ods", {"Flow": [FLOW[0], ["a", 0, "HERE", 3], *FLOW[2:]]})
    with zipfile.ZipFile("plain.ods") as plain, zipfile.ZipFile("b.ods", "w") as archive:
        for name in plain.namelist():
            content = plain.read(name).decode()
            content = content.replace(
                ' office:value-type="string"><text:p>HERE</text:p>', f" {attributes}>{text}"
            )
            spaces = " ".join(
                f'xmlns:{space}="urn:{space}"' for space in ("office", "table", "text", "calcext")
            )
            archive.writestr(
                name, content.replace("<office:document-content>", f"<office:document-content {spaces}>")
            )
    return "b.ods"


def xlsb_with(cell_c2):
    """The flows as .xlsb, with this kind of record and these bytes for the cell C2."""

    def record(kind, data=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(data)]) + data

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    sheet = record(148, struct.pack("<4I", 0, 3, 0, 3)) + record(145)
    for i, row in enumerate(FLOW):
        sheet += record(0, struct.pack("<I", i) + bytes(13))
        for j, cell in enumerate(row):
            usual = (6, text(cell)) if isinstance(cell, str) else (5, struct.pack("<d", cell))
            kind, value = cell_c2 if (i, j) == (1, 2) else usual
            sheet += record(kind, struct.pack("<2I", j, 0) + value)
    links = '<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/></Relationships>'
    with zipfile.ZipFile("b.xlsb", "w") as archive:
        book = record(156, bytes(8) + text("rId1") + text("Flow")) + record(144) + record(132)
        archive.writestr("xl/workbook.bin", book)
        archive.writestr("xl/_rels/workbook.bin.rels", links)
        archive.writestr("xl/worksheets/sheet1.bin", sheet + record(146))
    return "b.xlsb"


def test_a_hidden_sheet_counts_only_if_named_or_needed():
    book = book_of(Flow=FLOW, Trips=DISTANCE, Distance=DISTANCE, Departments=[["Name", "Pin"], ["a", "t"]])
    for name in ("Trips", "Distance", "Departments"):
        book[name].sheet_state = "hidden"
    book.save("b.xlsx")
    problem, notes = loaded("b.xlsx")
    assert problem.cost(problem.today) == COST and not problem.rules.pins
    assert '"Trips" (hidden) and "Departments" (hidden)' in notes
    assert "sheet Distance: warning: this sheet is hidden" in notes
    assert load("b.xlsx", flow="b.xlsx#Trips").departments == ("r", "s", "t")


def test_merged_numbers_are_warned_of_and_a_merged_title_is_not():
    book = book_of(Flow=[["Trips"], *FLOW], Distance=DISTANCE)
    book["Flow"].merge_cells("A1:D1")
    book.save("b.xlsx")
    assert "warning" not in loaded("b.xlsx")[1]
    book["Flow"].merge_cells("C3:D3")
    book.save("b.xlsx")
    assert "C3:D3 are merged" in loaded("b.xlsx")[1]
    spanned = 'office:value-type="float" office:value="2" table:number-columns-spanned="2"'
    assert "C2:D2 are merged" in loaded(flow=ods_with(spanned, "<text:p>2</text:p>"), grid="1x3")[1]


@pytest.mark.parametrize("result", [0, 2])
def test_a_formula_whose_result_is_only_a_placeholder_is_refused(result):
    with xlsxwriter.Workbook("b.xlsx") as book:
        sheet = book.add_worksheet()
        for k, row in enumerate(FLOW):
            sheet.write_row(k, 0, row)
        sheet.write_formula("C2", "=4/2", None, result)
        sheet.write_formula("B2", "=1-1")
    if result:
        assert load(flow="b.xlsx", grid="1x3").flow[0].tolist() == [0, 2, 3]
    else:
        with pytest.raises(InputError, match="B2 is a formula with no saved result"):
            load(flow="b.xlsx", grid="1x3")


def test_error_values_are_refused_in_every_format():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Flow", cell_overwrite_ok=True)
    for i, row in enumerate(FLOW):
        for j, cell in enumerate(row):
            sheet.write(i, j, cell)
    sheet.row(1).set_cell_error(2, "#DIV/0!")
    book.save("b.xls")
    error = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
    for name in ("b.xls", ods_with(error, "<text:p>#DIV/0!</text:p>")):
        with pytest.raises(InputError, match="C2 holds an error value, #DIV/0!"):
            load(flow=name, grid="1x3")
    book_of(Flow=[["", "a", "#REF!"], ["a", 0, 1], ["#REF!", 2, 0]]).save("b.xlsx")
    with pytest.raises(InputError, match="A3 holds an error value, #REF!"):
        load(flow="b.xlsx", grid="1x3")


@pytest.mark.parametrize("kind", [3, 11], ids=["typed", "from a formula"])
def test_an_error_value_in_a_binary_workbook_is_not_read_as_empty(kind):
    assert load(flow=xlsb_with((5, struct.pack("<d", 9))), grid="1x3").flow[0].tolist() == [0, 9, 3]
    with pytest.raises(InputError, match="C2 holds an error value, #DIV/0!"):
        load(flow=xlsb_with((kind, b"\x07" + bytes(10))), grid="1x3")


@pytest.mark.parametrize("shown_as", ["mm:ss", "[h]:mm:ss"])
def test_times_are_seconds(shown_as):
    times = [DISTANCE[0], *([name, *(timedelta(seconds=45 * k) for k in row)] for name, *row in DISTANCE[1:])]
    book = book_of(Flow=FLOW, Distance=times)
    for row in book["Distance"]["B2:D4"]:
        for cell in row:
            cell.number_format = shown_as
    book.save("b.xlsx")
    problem, notes = loaded("b.xlsx")
    assert problem.cost(problem.today) == 45 * COST and "0:00:45 in C2 is 45" in notes


def test_a_range_that_cuts_a_table_is_warned_of():
    book_of(One=[*FLOW, [], *DISTANCE]).save("b.xlsx")
    assert "warning" not in loaded(flow="b.xlsx#One!A1:D4", grid="1x3")[1]
    assert "A1:C3 cuts through a table, which fills A1:D4" in loaded(flow="b.xlsx#One!A1:C3", grid="1x3")[1]


@pytest.mark.parametrize("sheets", [{"Blad1": DISTANCE, "Blad 2 #b": FLOW}, {"Data": [*FLOW, [], *DISTANCE]}])
def test_the_advice_for_unnamed_tables_works_as_it_stands(sheets, solve):
    book_of(**sheets).save("my book.xlsx")
    status, _, message = solve("my book.xlsx")
    advice = shlex.split(re.search("Give (.*?) to read", message)[1])
    assert status == 2 and f'"start_cost": {COST},' in solve("my book.xlsx", *advice, "--json")[1]


def test_half_a_problem_does_not_lead_in_a_circle(solve):
    book_of(Blad1=FLOW).save("b.xlsx")
    assert "--flow 'b.xlsx#Blad1'" in solve("b.xlsx")[2]
    assert "Also give the rooms" in solve("b.xlsx", "--flow", "b.xlsx#Blad1")[2]


def test_another_kind_of_archive_is_called_by_its_name():
    with zipfile.ZipFile("plan.docx", "w") as archive:
        archive.writestr("word/document.xml", "")
    with pytest.raises(InputError, match="this is a Word document"):
        load("plan.docx")


def xlsx_with(cell, *, has_addresses=True, recalculates=False):
    """The flows as .xlsx, with this XML for the cell C2."""
    book = book_of(Flow=[["From", *FLOW[0][1:]], ["a", 0, 777, 3], *FLOW[2:]])
    book.calculation.fullCalcOnLoad = recalculates
    book.save("plain.xlsx")
    with zipfile.ZipFile("plain.xlsx") as plain, zipfile.ZipFile("b.xlsx", "w") as archive:
        for name in plain.namelist():
            content = plain.read(name).decode()
            if "worksheets" in name:
                content = re.sub(r'<c r="C2"[^>]*><v>777</v></c>', cell, content)
                content = content if has_addresses else re.sub(r' r="\w+"', "", content)
            archive.writestr(name, content)
    return "b.xlsx"


@pytest.mark.parametrize("has_addresses", [True, False])
@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ('<c r="C2" t="e"><v>#N/A</v></c>', "C2 holds an error value, #N/A"),
        ("<c t='e' r=\"C2\">\n  <f>1/0</f>\n  <v>#DIV/0!</v>\n</c>", "C2 holds an error value, #DIV/0!"),
        ('<c r="C2" t="str"><f>NA()</f><v>#N/A</v></c>', "C2 holds an error value, #N/A"),
        ('<c r="C2">\n  <f>4/2</f><v /></c>', "C2 is a formula with no saved result"),
        ('<c r="C2" t="str"><f>4/2</f></c>', "C2 is a formula with no saved result"),
        ('<c r="C2" t="str"><f>4/2</f><v></v></c>', "C2 is a formula with no saved result"),
    ],
)
def test_errors_and_missing_results_are_found_however_the_xml_is_written(cell, words, has_addresses):
    with pytest.raises(InputError, match=words):
        load(flow=xlsx_with(cell, has_addresses=has_addresses), grid="1x3")


def test_a_formula_may_give_an_empty_text_on_purpose():
    cell = '<c r="C2" t="str"><f>IF(B2=0,"",2)</f><v></v></c>'
    assert load(flow=xlsx_with(cell), grid="1x3").flow[0].tolist() == [0, 0, 3]
    with pytest.raises(InputError, match="no saved result"):
        load(flow=xlsx_with(cell, recalculates=True), grid="1x3")


def test_a_formula_with_no_result_is_refused_in_xls():
    write_workbook(
        "b.xls", {"Notes": [["March"]], "Flow": [FLOW[0], ["a", 0, xlwt.Formula("4/2"), 3], *FLOW[2:]]}
    )
    with pytest.raises(InputError, match="C2 is a formula with no saved result"):
        load(flow="b.xls", grid="1x3")


@pytest.mark.parametrize("program", ["absent", "/bin/false"])
def test_a_reader_that_cannot_start_is_not_blamed_on_the_workbook(program, monkeypatch):
    book_of(Flow=FLOW).save("b.xlsx")
    monkeypatch.setattr("sys.executable", program)
    with pytest.raises(InputError, match=r"own reader of workbooks failed.*may well be sound"):
        load(flow="b.xlsx", grid="1x3")


@pytest.mark.parametrize(
    "sketch",
    [[["Lab", "→", "Ward"], ["↓", "", "↓"], ["Shop", "←", "Desk"]], [["Lab", "Ward"], ["Ward", "Shop"]]],
)
def test_a_drawing_on_a_sheet_called_flow_leads_to_the_sheet_with_the_numbers(sketch, solve):
    book_of(**{"Flow sketch": sketch, "Sheet2": FLOW}).save("b.xlsx")
    assert "--flow 'b.xlsx#Sheet2'" in solve("--flow", "b.xlsx", "--grid", "2x3")[2]
