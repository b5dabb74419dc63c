"""A program that reads a workbook from standard input and prints its sheets as JSON.

It runs in a process of its own, with little memory. A damaged workbook, or one with a value in a far
corner, can make the reading library ask for terabytes and abort.

That library reads error values, and formulas without results, as empty cells. They are looked for here.
"""

import io
import json
import re
import sys
import zipfile
from collections import defaultdict
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from datetime import time, timedelta
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MEMORY = 3 * 2**30
_CELL = rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"'
_VALUE = rb"(?:<(?:\w+:)?v>([^<]*))?"
_FORMULA = rb"<(?:\w+:)?f\b[^>]*?(?:/>|>[^<]*</[\w:]+>)"
_ERRORS = re.compile(_CELL + rb'[^>]*\bt="e"[^>]*>(?:' + _FORMULA + rb")?" + _VALUE)
_FORMULAS = re.compile(_CELL + rb'(?![^>]*t="(?:str|e)")[^>]*>' + _FORMULA + _VALUE)


@dataclass
class Marks:
    """Rows and columns count from 0. `merged` has the first and the last cell of each."""

    errors: list[tuple[int, int, str]] = field(default_factory=list)
    unworked: list[tuple[int, int]] = field(default_factory=list)
    merged: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)


def _place(found: re.Match[bytes]) -> tuple[int, int]:
    column = sum((letter - ord("A") + 1) * 26**k for k, letter in enumerate(reversed(found[1])))
    return int(found[2]) - 1, column - 1


def _of_xlsx(archive: zipfile.ZipFile, marks: dict[str, Marks]) -> None:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    book, results = ElementTree.fromstring(archive.read("xl/workbook.xml")), []
    for sheet in book.iterfind(".//{*}sheet"):
        target = targets[next(value for name, value in sheet.attrib.items() if name.endswith("}id"))]
        xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
        own = marks[sheet.attrib["name"]]
        own.errors += [(*_place(found), (found[3] or b"#N/A").decode()) for found in _ERRORS.finditer(xml)]
        results += [(own, _place(found), found[3]) for found in _FORMULAS.finditer(xml)]
    # A program that cannot work out formulas gives each the result 0, and asks the spreadsheet to do it.
    asks = any(
        calculation.get("fullCalcOnLoad") in ("1", "true") for calculation in book.iterfind("{*}calcPr")
    )
    are_placeholders = asks and all(result in (None, b"", b"0") for *_, result in results)
    for own, place, result in results:
        if are_placeholders or not result:
            own.unworked.append(place)


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    """By their names alone. LibreOffice's own value-type, which can say "error", comes last."""
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _mark_ods_row(row: ElementTree.Element, i: int, own: Marks) -> None:
    j = 0
    for cell in row:
        about = _attributes(cell)
        height, width = (int(about.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if about.get("value-type") == "error":
            own.errors.append((i, j, "".join(cell.itertext()).strip()))
        elif "formula" in about and "value-type" not in about and not len(cell):
            own.unworked.append((i, j))
        if height * width > 1:
            own.merged.append(((i, j), (i + height - 1, j + width - 1)))
        j += int(about.get("number-columns-repeated", 1))


def _of_ods(content: bytes, marks: dict[str, Marks]) -> None:
    """Row by row, since a whole tree takes twenty times the memory of its text."""
    if not re.search(rb'type="error"|-spanned=|:formula=', content):
        return
    own, i = Marks(), 0
    for event, element in ElementTree.iterparse(io.BytesIO(content), ("start", "end")):
        if event == "start" and element.tag.endswith("}table"):
            own, i = marks[_attributes(element)["name"]], 0
        elif event == "end" and element.tag.endswith("}table-row"):
            _mark_ods_row(element, i, own)
            i += int(_attributes(element).get("number-rows-repeated", 1))
            element.clear()


def _of_xls(data: bytes, marks: dict[str, Marks]) -> None:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, logfile=sys.stderr, ragged_rows=True, ignore_workbook_corruption=True
    )
    for sheet in book.sheets():
        for i in range(sheet.nrows):
            for j, kind in enumerate(sheet.row_types(i)):
                if kind == xlrd.XL_CELL_ERROR:
                    marks[sheet.name].errors.append((i, j, xlrd.error_text_from_code[sheet.cell_value(i, j)]))


def _marks(data: bytes) -> dict[str, Marks]:
    marks = defaultdict[str, Marks](Marks)
    if not data.startswith(b"PK"):
        _of_xls(data, marks)
        return marks
    with suppress(KeyError), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            _of_ods(archive.read("content.xml"), marks)
        else:
            _of_xlsx(archive, marks)
    return marks


def _as_text(value: object) -> str:
    """A length of time as hours, minutes and seconds, however the cell shows it."""
    if isinstance(value, time):
        value = timedelta(0, value.second, value.microsecond, 0, value.minute, value.hour)
    if not isinstance(value, timedelta):
        return str(value)
    minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
    return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".rstrip("0").rstrip(".")


def main() -> None:
    with suppress(ImportError, OSError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    data = sys.stdin.buffer.read()
    book, marks = CalamineWorkbook.from_filelike(io.BytesIO(data)), _marks(data)
    sheets = []
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet, own = book.get_sheet_by_name(about.name), marks[about.name]
            top, left = sheet.start or (0, 0)
            rows: list[Any] = sheet.to_python()
            kept = {top + k: [""] * left + row for k, row in enumerate(rows) if row.count("") < len(row)}
            own.merged += sheet.merged_cell_ranges or []
            hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append({"name": about.name, "hidden": hidden, "rows": kept, **asdict(own)})
    sys.stdout.write(json.dumps(sheets, default=_as_text))


if __name__ == "__main__":
    main()
