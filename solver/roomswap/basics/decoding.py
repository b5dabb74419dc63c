"""Bytes to text, in whichever encoding a file was saved."""

import codecs
import re
from pathlib import Path

from roomswap.basics.names import quoted
from roomswap.basics.notes import Note, Notify, warning
from roomswap.errors import InputError, at

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_GUESSED = {"cp1252": "Windows-1252", "cp932": "Shift JIS"}


# A letter of the commoner scripts, or a sign, as UTF-8 writes it. Other encodings seldom have such bytes.
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5\xce-\xd1\xd7-\xd9][\x80-\xbf]|[\xe0-\xed][\x80-\xbf]{2}")
# A byte that is not valid UTF-8, as the error handler "surrogateescape" represents it.
_STRAY = re.compile("[\udc80-\udcff]")


def _tried(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _looks_japanese(text: str) -> bool:
    """Whether text decoded as Shift JIS is likely to be Japanese.

    Western accents also decode, but as rare characters, or as single ones inside Latin words.
    """
    wide = list(re.finditer(r"[^\x00-\x7f]", text))[:2000]
    common = 0
    for found in wide:
        around = text[max(0, found.start() - 1) : found.start()] + text[found.end() : found.end() + 1]
        inside_word = around.isascii() and any(letter.isalpha() for letter in around)
        common += not inside_word and found[0].encode("cp932", "replace")[0] in range(0x81, 0x99)
    return 3 * common >= len(wide)


def _is_mostly_utf8(data: bytes) -> bool:
    """True for a file in UTF-8 into which a line from an older program was pasted."""
    text = data.decode("utf-8", "surrogateescape")
    if len(strays := _STRAY.findall(text)) > 100 or re.search(f"{_STRAY.pattern}{{3}}", text):
        return False
    return 3 * len(_UTF8_LETTER.findall(_STRAY.sub(" ", text).encode())) >= len(strays)


def _with_strays_mended(data: bytes) -> tuple[str, Note]:
    text = data.decode("utf-8", "surrogateescape")
    mended = _STRAY.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    first = next(_STRAY.finditer(text)).start()
    line, letter = text.count("\n", 0, first) + 1, quoted(mended[first])
    return mended, warning(f"it is UTF-8, but line {line} has a byte that is not. That is read as {letter}.")


def _detected(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    if head.count(0) > len(head) // 5:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if _tried(data, "utf-8") is not None:
        return "utf-8"
    if (japanese := _tried(data, "cp932")) and _looks_japanese(japanese):
        return "cp932"
    if _is_mostly_utf8(data):
        return "utf-8"
    # No Western word has four accented letters in a row.
    if (western := _tried(data, "cp1252")) and not re.search("[À-ÿ¡-¿]{4}", western):
        return "cp1252"
    raise InputError("its encoding is not clear. Save it as UTF-8, or name it, as in --encoding cp1251.")


def _is_plainly_utf8(data: bytes) -> bool:
    return not data.isascii() and b"\0" not in data and _tried(data, "utf-8") is not None


def encoding_of(data: bytes, named: str | None) -> str:
    """The `named` encoding, or else the one that is detected.

    --encoding applies to every file, so it is ignored for one that has a byte-order mark or is plainly UTF-8.
    """
    is_beyond_doubt = not named or data.startswith(tuple(_MARKS)) or _is_plainly_utf8(data)
    return named if named and not is_beyond_doubt else _detected(data)


def decode(data: bytes, encoding: str | None = None) -> tuple[str, tuple[Note, ...]]:
    """The text with plain line ends, and a note if its encoding had to be guessed."""
    used = encoding_of(data, encoding)
    is_named = used == encoding and not data.startswith(tuple(_MARKS))
    notes = [Note(f"{_GUESSED[used]} (or give --encoding)")] if used in _GUESSED and not is_named else []
    try:
        text = data.decode(used)
    except UnicodeDecodeError as error:
        if is_named or used != "utf-8":
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"line {line} is not {used} text. Name the right --encoding.") from None
        text, note = _with_strays_mended(data)
        notes.append(note)
    except (LookupError, ValueError):
        raise InputError(f"{quoted(used)} is no known encoding. Try --encoding utf-8 or cp1252.") from None
    if "\0" in text:
        raise InputError("this is not a text file. Save it as CSV or as a workbook.")
    return plain_lines(text).lstrip("\ufeff").rstrip("\x1a"), tuple(notes)


def plain_lines(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def text_of(data: bytes, path: Path, encoding: str | None, notify: Notify) -> str:
    with at(path):
        text, notes = decode(data, encoding)
    for note in notes:
        if note.is_warning:
            notify(warning(note.text, file=path))
    return text
