"""A text file as lines that keep its exact bytes: encoding, byte-order mark, final Ctrl-Z and line ends."""

import codecs
import re
from collections.abc import Mapping

from roomswap.basics import decoding
from roomswap.basics.names import quoted
from roomswap.patching.patch import CannotPatchError

_LINE_END = re.compile(r"(\r\r\n|\r\n|\r|\n)")
# With this error handler, bytes that are invalid in the encoding are written back unchanged.
_STRAYS = "surrogateescape"


def _exact_encoding(data: bytes, named: str | None) -> str:
    """The file's encoding, as a codec that neither drops a byte-order mark nor adds one."""
    name = codecs.lookup(decoding.encoding_of(data, named)).name
    if name in ("utf-16", "utf-32"):
        return f"{name}-{'be' if data.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)) else 'le'}"
    return name.removesuffix("-sig")


def _codes_of_letters(data: bytes, encoding: str) -> dict[str, bytes]:
    """The bytes that the file uses for each character, since Shift JIS has two codes for some."""
    decoder, codes, start = codecs.getincrementaldecoder(encoding)(_STRAYS), {}, 0
    for end in range(1, len(data) + 1):
        if letter := decoder.decode(data[end - 1 : end]):
            codes[letter], start = data[start:end], end
    return codes


class TextFile:
    def __init__(self, data: bytes, encoding: str | None) -> None:
        self._encoding, self._codes = _exact_encoding(data, encoding), dict[str, bytes]()
        whole = data.decode(self._encoding, _STRAYS)
        if self._encoded(whole) != data:
            self._codes = _codes_of_letters(data, self._encoding)
            if self._encoded(whole) != data:
                raise CannotPatchError(f"its other lines would not stay as they are in {self._encoding}")
        self.text = whole.lstrip("\ufeff").rstrip("\x1a")
        self._marks = (
            "\ufeff" * (len(whole) - len(whole.lstrip("\ufeff"))),
            whole[len(whole.rstrip("\x1a")) :],
        )
        if "\r" in self.text:
            parts = _LINE_END.split(self.text)
            self._lines, self._ends = parts[::2], [*parts[1::2], ""]
        else:
            self._lines = self.text.split("\n")
            self._ends = ["\n"] * (len(self._lines) - 1) + [""]

    def _encoded(self, text: str) -> bytes:
        try:
            if self._codes:
                return b"".join(self._codes.get(letter) or letter.encode(self._encoding) for letter in text)
            return text.encode(self._encoding, _STRAYS)
        except UnicodeEncodeError as error:
            letter = quoted(error.object[error.start])
            raise CannotPatchError(f"its encoding, {self._encoding}, has no {letter}") from None

    def lines(self, numbers: range) -> str:
        """The text of these lines, without the last one's line end."""
        own = slice(numbers.start - 1, numbers.stop - 1)
        return "".join(map(str.__add__, self._lines[own], [*self._ends[own][:-1], ""]))

    def with_text(self, text: str) -> bytes:
        return self._encoded(self._marks[0] + text + self._marks[1])

    def with_lines(self, changes: Mapping[range, list[str]]) -> bytes:
        """The file's bytes, with each range of lines replaced by its new lines, which may be none."""
        whole = list(map(str.__add__, self._lines, self._ends))
        for numbers, lines in changes.items():
            end = self._ends[numbers.stop - 2]
            text = (end or self._ends[0] or "\n").join(lines) + end if lines else ""
            whole[numbers.start - 1 : numbers.stop - 1] = [text] + [""] * (len(numbers) - 1)
        return self.with_text("".join(whole))
