"""Recognising file formats that roomswap does not read, so that the error message can name them."""

import io
import json
import re
import zipfile
from contextlib import suppress

from roomswap.errors import InputError

_PACKED = {
    b"\x1f\x8b": "a gzip archive",
    b"BZh91AY": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
}
_BY_START = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a PNG picture",
    b"\xff\xd8\xff": "a JPEG picture",
    b"GIF8": "a GIF picture",
    b"SQLite format": "an SQLite database",
    b"\x93NUMPY": "a NumPy array",
    b"MATLAB ": "a MATLAB file",
    b"\x89HDF": "an HDF5 file",
    b"PAR1\x15": "a Parquet file",
    **dict.fromkeys([b"AC101", b"AC102", b"AC103"], "an AutoCAD drawing"),
    b"{\\rtf": "an RTF document",
}
_BY_MEMBER = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "Index/Document.iwa": "an Apple Numbers or Pages file",
}
_BY_TEXT = {
    r"(?i)\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|table)": "a web page (HTML)",
    r"(?i)\s*(?:<\?xml[^>]*>\s*)?<svg": "an SVG picture",
    r"\s*<\?xml": "XML",
    r'\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:': "JSON",
    r"\s*0\s+SECTION\s+2\s": "a DXF drawing",
    r"(?s).{0,2000}?^\s*param\s+\w+[^\n]*:=": "AMPL data",
}
_LONGEST_JSON = 2**24


def _refuse(what: str | None, advice: str = "Save its tables as CSV or as a workbook.") -> None:
    if what:
        raise InputError(f"this is {what}, which roomswap does not read. {advice}")


def _members(data: bytes) -> list[str]:
    # A damaged archive is for the workbook's reader to refuse.
    with suppress(Exception), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return archive.namelist()
    return []


def check_bytes(data: bytes) -> None:
    _refuse(next((what for start, what in _BY_START.items() if data.startswith(start)), None))
    packing = next((what for start, what in _PACKED.items() if data.startswith(start)), None)
    members = _members(data) if data.startswith(b"PK\x03\x04") else []
    if members and not any(name == "content.xml" or name.startswith("xl/") for name in members):
        _refuse(next((what for name, what in _BY_MEMBER.items() if name in members), None))
        packing = "a ZIP archive"
    _refuse(packing, "Unpack it, and give the file that is inside.")


def _is_json_list(text: str) -> bool:
    with suppress(ValueError, RecursionError):
        return (
            bool(re.match(r"\s*\[", text))
            and len(text) < _LONGEST_JSON
            and isinstance(json.loads(text), list)
        )
    return False


def check_text(text: str) -> None:
    _refuse(
        next((what for start, what in _BY_TEXT.items() if re.match(start, text[:4000], re.MULTILINE)), None)
    )
    _refuse("JSON" if _is_json_list(text) else None)
