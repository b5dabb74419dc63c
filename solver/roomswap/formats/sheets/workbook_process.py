"""A program that reads a workbook from standard input, and prints STARTED and then its sheets as JSON.

It runs in a process of its own, on Linux with little memory. A damaged workbook can make the reading
library ask for terabytes and abort.

That library reads error values, and formulas without results, as empty cells. They are looked for here.
"""

import io
import json
import re
import struct
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import time, timedelta
from typing import Any, NamedTuple
from xml.etree import ElementTree

STARTED = b"started\n"
_MEMORY = 3 * 2**30
# The records of an .xls file that name a sheet, hold a formula, and end a sheet.
_SHEET, _FORMULA, _END = 0x85, 0x06, 0x0A
# The records of an .xlsb file that name a sheet, begin a row, hold a value, and hold an error value.
_XLSB_SHEET, _XLSB_ROW, _XLSB_VALUES, _XLSB_ERRORS = 156, 0, range(2, 12), (3, 11)


class Special(NamedTuple):
    """A cell that is an error value, a formula, or the first of merged cells. Places count from 0."""

    sheet: str
    row: int
    column: int
    error: str = ""
    has_formula: bool = False
    result: str = ""
    # Whether the result is an empty text, and whether the formula contains one, as =IF(A1, 5, "") does.
    is_blank_text: bool = False
    asks_for_blank: bool = False
    merged_to: tuple[int, int] | None = None


def _elements_of(xml: bytes, *tags: str) -> Iterator[ElementTree.Element]:
    """Parses one element at a time, since a whole tree takes twenty times the memory of its text."""
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] in tags:
            yield element
            element.clear()


def column_of(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**k for k, letter in enumerate(letters.upper()[::-1])) - 1


def xlsx_cells(xml: bytes) -> Iterator[tuple[int, int, ElementTree.Element]]:
    """Each cell with its row and column. A cell or a row without an address comes after the previous one."""
    i = -1
    for row in _elements_of(xml, "row"):
        i, j = int(row.get("r", i + 2)) - 1, -1
        for cell in row.iterfind("{*}c"):
            letters = (address := cell.get("r", "")).rstrip("0123456789")
            j = column_of(letters) if letters else j + 1
            yield int(address[len(letters) :] or i + 1) - 1, j, cell


def _of_xlsx_sheet(name: str, xml: bytes) -> Iterator[Special]:
    for i, j, cell in xlsx_cells(xml):
        result, formula = cell.findtext("{*}v"), cell.findtext("{*}f")
        if cell.get("t") == "e":
            yield Special(name, i, j, (result or "#N/A").strip())
        elif formula is not None and cell.find("{*}is") is None:
            is_text = cell.get("t") == "str" and result is not None
            yield Special(name, i, j, "", True, (result or "").strip(), is_text, '""' in formula)


def _linked_members(archive: zipfile.ZipFile, book: str) -> dict[str, str]:
    """The members of the archive that its workbook links to, by the ids of the links."""
    links = ElementTree.fromstring(archive.read(f"xl/_rels/{book}.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    return {link: path[1:] if path.startswith("/") else f"xl/{path}" for link, path in targets.items()}


def members_of_sheets(archive: zipfile.ZipFile) -> dict[str, str]:
    """Where an .xlsx keeps each sheet, by its name."""
    linked, members = _linked_members(archive, "workbook.xml"), {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next(value for name, value in sheet.attrib.items() if name.endswith("}id"))
        members[sheet.attrib["name"]] = linked[link]
    return members


def _of_xlsx(archive: zipfile.ZipFile) -> Iterator[Special]:
    book, found = ElementTree.fromstring(archive.read("xl/workbook.xml")), list[Special]()
    for name, member in members_of_sheets(archive).items():
        xml = archive.read(member)
        # Parsing is slow, and a sheet without these letters has no formula and no error value.
        if any(sign in xml for sign in (b"<f", b":f", b'"e"', b"'e'", b"\0")):
            found += _of_xlsx_sheet(name, xml)
    # A program that cannot work out formulas gives each the result 0, and asks the spreadsheet to do it.
    asks = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    are_placeholders = asks and all(cell.result in ("", "0") for cell in found)
    return (cell._replace(result="", is_blank_text=False) if are_placeholders else cell for cell in found)


def _xlsb_records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """The kind and the contents of each record."""
    at = 0

    def number() -> int:
        """Reads a variable-length integer. Each byte gives seven bits, and says whether another follows."""
        nonlocal at
        value = 0
        for shift in range(0, 28, 7):
            value, at = value | (data[at] & 0x7F) << shift, at + 1
            if data[at - 1] < 0x80:
                break
        return value

    while at < len(data):
        kind, size = number(), number()
        yield kind, data[at : at + size]
        at += size


def xlsb_cells(data: bytes) -> Iterator[tuple[int, int, int | None]]:
    """The row and the column of each filled cell, and the code of its error value if it has one."""
    row = 0
    for kind, record in _xlsb_records(data):
        if kind == _XLSB_ROW:
            (row,) = struct.unpack_from("<I", record)
        elif kind in _XLSB_VALUES:
            yield row, struct.unpack_from("<I", record)[0], record[8] if kind in _XLSB_ERRORS else None


def _xlsb_text(data: bytes) -> tuple[str, bytes]:
    """The text that the data begins with, and the rest."""
    end = 4 + 2 * struct.unpack_from("<I", data)[0]
    return data[4:end].decode("utf-16-le", "replace"), data[end:]


def _xlsb_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and its member of the archive."""
    linked = _linked_members(archive, "workbook.bin")
    for kind, record in _xlsb_records(archive.read("xl/workbook.bin")):
        if kind == _XLSB_SHEET:
            link, rest = _xlsb_text(record[8:])
            if link in linked:
                yield _xlsb_text(rest)[0], linked[link]


def _of_xlsb(archive: zipfile.ZipFile) -> Iterator[Special]:
    from xlrd import error_text_from_code

    for name, member in _xlsb_sheets(archive):
        for i, j, error in xlsb_cells(archive.read(member)):
            if error is not None:
                yield Special(name, i, j, error_text_from_code.get(error, "#N/A"))


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    """The attributes without their namespaces. LibreOffice's own value-type, which can say "error", wins."""
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _of_ods(content: bytes) -> Iterator[Special]:
    i, found = 0, list[Special]()
    for element in (
        _elements_of(content, "table", "table-row") if re.search(rb"error|-spanned|formula", content) else ()
    ):
        if element.tag.endswith("}table"):
            yield from (cell._replace(sheet=_attributes(element)["name"]) for cell in found)
            i, found = 0, []
            continue
        j = 0
        for cell in element:
            about, text = _attributes(cell), "".join(cell.itertext()).strip()
            height, width = (int(about.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if about.get("value-type") == "error":
                found.append(Special("", i, j, text or "#N/A"))
            elif "formula" in about and "value-type" not in about and not len(cell):
                found.append(Special("", i, j, has_formula=True))
            if height * width > 1:
                found.append(Special("", i, j, merged_to=(i + height - 1, j + width - 1)))
            j += int(about.get("number-columns-repeated", 1))
        i += int(_attributes(element).get("number-rows-repeated", 1))


def _records(stream: bytes, start: int, wanted: int) -> Iterator[bytes]:
    """The records of one kind in an .xls file, from the start of a sheet to its end."""
    kind = None
    while kind != _END and start + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, start)
        start += 4 + size
        if kind == wanted:
            yield stream[start - size : start]


def _of_xls(data: bytes) -> Iterator[Special]:
    """xlrd gives a formula's result but not the formula, so that is looked up in the file's own records."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        logfile=sys.stderr,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        on_demand=True,
    )
    stream = bytes(book.mem[book.base : book.base + book.stream_len])
    starts = [struct.unpack_from("<I", record)[0] for record in _records(stream, 0, _SHEET) if record[5] == 0]
    for sheet, start in zip(book.sheets(), starts, strict=False):
        for i in range(sheet.nrows):
            for j in (j for j, kind in enumerate(sheet.row_types(i)) if kind == xlrd.XL_CELL_ERROR):
                yield Special(sheet.name, i, j, xlrd.error_text_from_code[sheet.cell_value(i, j)])
        for record in _records(stream, start, _FORMULA):
            i, j = struct.unpack_from("<HH", record)
            # The bytes 17 00 encode an empty text, "", in a formula.
            yield Special(
                sheet.name, i, j, "", True, str(sheet.cell_value(i, j)), True, b"\x17\x00" in record[22:]
            )


def _special_cells(data: bytes) -> list[Special]:
    if not data.startswith(b"PK"):
        return list(_of_xls(data))
    with suppress(KeyError), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return list(_of_ods(archive.read("content.xml")))
        return list(_of_xlsb(archive) if "xl/workbook.bin" in archive.namelist() else _of_xlsx(archive))
    return []


def _is_unworked(cell: Special, was_worked_out: bool) -> bool:
    """Whether a formula has no saved result. Empty text counts as one only if the workbook was calculated."""
    return cell.has_formula and not cell.result and not (cell.is_blank_text and was_worked_out)


def _as_text(value: object) -> str:
    """A length of time as hours, minutes and seconds, however the cell shows it."""
    if isinstance(value, time):
        value = timedelta(0, value.second, value.microsecond, 0, value.minute, value.hour)
    if not isinstance(value, timedelta):
        return str(value)
    minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
    return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".rstrip("0").rstrip(".")


def main() -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with suppress(ImportError, OSError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    data = sys.stdin.buffer.read()
    sys.stdout.buffer.write(STARTED)
    sys.stdout.flush()
    book, special, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), _special_cells(data), []
    was_worked_out = any(cell.result or (cell.is_blank_text and cell.asks_for_blank) for cell in special)
    for about in (about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet):
        sheet = book.get_sheet_by_name(about.name)
        own = [cell for cell in special if cell.sheet == about.name]
        top, left = sheet.start or (0, 0)
        rows: list[Any] = sheet.to_python()
        merged = [((cell.row, cell.column), cell.merged_to) for cell in own if cell.merged_to]
        sheets.append(
            {
                "name": about.name,
                "hidden": about.visible != SheetVisibleEnum.Visible,
                "rows": {
                    top + k: [""] * left + row for k, row in enumerate(rows) if row.count("") < len(row)
                },
                "errors": [(cell.row, cell.column, cell.error) for cell in own if cell.error],
                "unworked": [(cell.row, cell.column) for cell in own if _is_unworked(cell, was_worked_out)],
                "merged": merged + (sheet.merged_cell_ranges or []),
            }
        )
    sys.stdout.write(json.dumps(sheets, default=_as_text))


if __name__ == "__main__":
    main()
