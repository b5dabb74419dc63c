"""Writing a problem in the forms that people keep, chosen at random."""

import csv
import io
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import xlwt

NAMES = {
    "latin": [
        "Café",
        "X-ray",
        "Post room",
        "Büro 2",
        "Lab",
        "Doctor’s",
        "R&D <2>",
        "007",
        "Ward 1",
        "[b]Hall",
    ],
    "japanese": ["受付", "調整室", "スタジオ", "編集室", "食堂", "倉庫", "X線", "会議室", "事務", "玄関"],
    "numbers": [str(101 + k) for k in range(10)],
}


def matrix_rows(rng, names, values, kind, edges, gaps=True):
    """A matrix with any of the trimmings that leave its meaning alone. With no `gaps`, no cell is empty."""
    n, top, side = len(names), edges in ("both", "top"), edges in ("both", "side")
    chance = lambda odds=0.4: rng.random() < odds  # noqa: E731
    gaps = gaps and (edges == "both" or (edges != "none" and not names[0].isdigit()))
    diagonal = rng.choice([0, "-", "x", "inf", "M", *[""] * gaps])
    cells = [[diagonal if i == j else values[i][j] for j in range(n)] for i in range(n)]
    if kind == "flow" and gaps and chance():
        cells = [[cell or "" for cell in row] for row in cells]
    if kind == "distance" and chance(0.6):
        filler, upper = rng.choice([0, *[""] * gaps]), chance(0.5)
        cells = [[filler if i != j and (i > j) == upper else cells[i][j] for j in range(n)] for i in range(n)]
    order = rng.sample(range(n), n) if edges == "both" and kind == "flow" and chance() else list(range(n))
    rows = [[names[i]] * side + [cells[i][j] for j in order] for i in range(n)]
    shout = str.upper if edges == "both" and chance(0.2) else str
    head = [rng.choice(["From/To", *[""] * gaps])] * side + [shout(names[j]) for j in order]
    if edges == "both" and kind == "flow" and chance():
        head.append("Total")
        rows = [[*row, sum(values[i])] for i, row in enumerate(rows)]
        rows.append(["Total", *(sum(row[j] for row in values) for j in order), sum(map(sum, values))])
    rows = [head] * top + rows
    if chance():
        rows = [["Survey of March"], *[[]] * chance(), *rows]
    return [*rows, [], ["Counted by the night staff"]] if chance() else rows


def write_text(rng, path, rows, separator, encodings):
    comma, thousands = rng.random() < 0.4 and separator != ",", rng.random() < 0.3

    def shown(cell):
        if isinstance(cell, str):
            return cell
        text = f"{cell:,.2f}" if thousands else f"{cell:g}"
        return text.translate(str.maketrans(".,", ",.")) if comma else text

    rows = [[shown(cell) for cell in row] for row in rows]
    if separator == " ":
        size = max(len(cell) for row in rows if len(row) > 1 for cell in row) + 2
        text = "".join(
            "".join(c.rjust(size) if k else c.ljust(size) for k, c in enumerate(row)).rstrip() + "\n"
            for row in rows
        )
    else:
        out, width = io.StringIO(), max(map(len, rows)) * (rng.random() < 0.5)
        out.write(f"sep={separator}\n" * (rng.random() < 0.15))
        csv.writer(out, delimiter=separator, lineterminator="\n").writerows(
            row + [""] * (width - len(row)) for row in rows
        )
        text = out.getvalue()
    text += "# exported, unchanged\n" * (rng.random() < 0.3)
    Path(path).write_bytes(text.replace("\n", rng.choice(["\n", "\r\n", "\r"])).encode(rng.choice(encodings)))


def write_workbook(path, sheets):
    cells = {
        name: [(i, j, cell) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell != ""]
        for name, rows in sheets.items()
    }
    if path.endswith(".xlsx"):
        book = openpyxl.Workbook()
        for name, filled in cells.items():
            sheet = book.create_sheet(name)
            for i, j, cell in filled:
                sheet.cell(i + 1, j + 1, cell)
        book.save(path)
    elif path.endswith(".xls"):
        book = xlwt.Workbook()
        for name, filled in cells.items():
            sheet = book.add_sheet(name)
            for entry in filled:
                sheet.write(*entry)
        book.save(path)
    else:
        _write_ods(path, sheets)


def _write_ods(path, sheets):
    def cell(value):
        if isinstance(value, str):
            kind = f' office:value-type="string"><text:p>{escape(value)}</text:p>' if value else ">"
        else:
            kind = f' office:value-type="float" office:value="{value}">'
        return f"<table:table-cell{kind}</table:table-cell>"

    # Spreadsheets end a sheet with a million empty rows.
    tail = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    body = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row or ['']))}</table:table-row>" for row in rows)
        + f"{tail}</table:table>"
        for name, rows in sheets.items()
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:document-content>{body}</office:document-content>")
