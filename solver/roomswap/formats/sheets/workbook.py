"""Workbooks (.xlsx, .xls, .ods) to tables, one for each sheet."""

import io
import json
import os
import signal
import subprocess
import sys
import zipfile
from typing import Any

from roomswap.basics import limits
from roomswap.basics.addresses import letters
from roomswap.basics.arithmetic import spell
from roomswap.basics.names import quoted
from roomswap.errors import InputError
from roomswap.formats.sheets import extent, workbook_process
from roomswap.tables.cell_kinds import is_error
from roomswap.tables.table import Area, Row, Stored, Table, Unworked

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SECONDS = 120


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def _text(value: object) -> str:
    return (
        Stored(spell(value))
        if isinstance(value, int | float) and not isinstance(value, bool)
        else str(value).strip()
    )


def _unreadable(source: object) -> InputError:
    return InputError(
        f"{source}: this workbook cannot be read. It is damaged, locked or too large. "
        "Open it in a spreadsheet, and save it again or as CSV."
    )


def _check_size(data: bytes, source: object) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            too_large = extent.first_too_large(archive) if size <= limits.UNPACKED_BYTES else None
    except Exception:  # Damage shows as many kinds of error.
        raise _unreadable(source) from None
    if size > limits.UNPACKED_BYTES:
        raise InputError(
            f"{source}: it unpacks to more than the limit of {limits.UNPACKED_BYTES >> 20} MB. Use CSV."
        )
    if too_large:
        sheet, (row, column) = too_large
        raise InputError(
            f"{source}: sheet {quoted(sheet)} has values as far as row {row + 1:,} and column "
            f"{letters(column)}, which is past the limit of {limits.SHEET_CELLS:,} cells. Clear the "
            "cells that lie far outside its tables, and save it again."
        )


def _table(file: str, sheet: dict[str, Any]) -> Table:
    rows = {int(i): [_text(value) for value in row] for i, row in sheet["rows"].items()}
    faults = [(i, j, text if is_error(text) else "#N/A") for i, j, text in sheet["errors"]]
    for i, j, fault in [*faults, *((i, j, Unworked("=?")) for i, j in sheet["unworked"])]:
        cells = rows.setdefault(i, [])
        cells += [""] * (j + 1 - len(cells))
        cells[j] = fault
    return Table(
        file,
        [Row(i + 1, cells) for i, cells in sorted(rows.items())],
        sheet=sheet["name"],
        hidden=sheet["hidden"],
        merged=[Area(top + 1, left, bottom + 1, right) for (top, left), (bottom, right) in sheet["merged"]],
    )


def _printed_by_reader(data: bytes, file: str) -> bytes:
    """Runs the reader in a child process, and returns its JSON.

    A failure is blamed on the workbook only if the reader had started and was not killed from outside.
    """
    program = [sys.executable or "python", "-P", workbook_process.__file__]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    try:
        run = subprocess.run(program, input=data, capture_output=True, timeout=_SECONDS, env=environment)
    except subprocess.TimeoutExpired:
        raise InputError(f"{file}: reading it took more than {_SECONDS} s. Save its tables as CSV.") from None
    except OSError as error:
        run = subprocess.CompletedProcess(program, 1, b"", str(error).encode())
    _, started, printed = run.stdout.partition(workbook_process.STARTED)
    if started and not run.returncode:
        return printed
    if started and -run.returncode not in (signal.SIGTERM, getattr(signal, "SIGKILL", None)):
        raise _unreadable(file)
    reason = (run.stderr.decode(errors="replace").strip().splitlines() or ["it was stopped"])[-1]
    raise InputError(
        f"{file}: roomswap's own reader of workbooks failed ({reason}). The workbook may well be sound. "
        "Check the installation and the free memory, or save its tables as CSV."
    )


def sheets(data: bytes, file: str) -> list[Table]:
    if data.startswith(_ZIP):
        _check_size(data, file)
    return [_table(file, sheet) for sheet in json.loads(_printed_by_reader(data, file))]
