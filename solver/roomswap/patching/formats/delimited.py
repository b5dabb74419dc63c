"""Patching cells between commas, semicolons, tabs or bars. New cells copy an old one's quotes and spaces."""

import re
from functools import lru_cache

from roomswap.formats import spreadsheets
from roomswap.formats.sheets.delimited import COMMENT_AFTER_NUMBER, COMMENT_MARKS
from roomswap.patching.patch import Name, Written
from roomswap.tables.table import LINES

_RULE = re.compile(r" *:?-+:? *")


def _split(line: str, separator: str) -> list[str]:
    """Splits a line into raw cells, which keep their quotes and spaces."""
    if '"' not in line:
        return line.split(separator)
    sign = re.escape(separator)
    return re.findall(rf'( *"(?:[^"]|"")*+"[^{sign}]*|[^{sign}]*){sign}', line + separator)


def _needs_quotes(text: str, separator: str) -> bool:
    """Whether a text needs quotes. Without them it could pass for a comment, or be split at a separator."""
    signs = f'{separator}"' + (";|\t" if isinstance(text, Name) else "")
    return any(sign in text for sign in signs) or text.startswith(COMMENT_MARKS)


@lru_cache(maxsize=2**14, typed=True)
def _spelt(text: str, like: str, separator: str, is_new: bool) -> str:
    text = Name(spreadsheets.guarded(text)) if isinstance(text, Name) else text
    old = like.strip()
    before, after = like[: len(like) - len(like.lstrip())], like[len(like.rstrip()) :] if old else ""
    had_to_be_quoted = _needs_quotes(old.strip('"'), separator) and (is_new or not isinstance(text, Name))
    if _needs_quotes(text, separator) or (old.startswith('"') and not had_to_be_quoted):
        text = '"' + text.replace('"', '""') + '"'
    # Cells that are padded to one width keep it.
    if len(after) > 1:
        return (before + text + " ").ljust(len(like))
    return (" " + text + after).rjust(len(like)) if len(before) > 1 else before + text + after


def rewritten(line: str, cells: list[int | Written], separator: str, *, is_new: bool) -> str:
    if separator == LINES:
        return "".join(cell.text if isinstance(cell, Written) else line for cell in cells)
    comment = found[0] if " //" in line and (found := COMMENT_AFTER_NUMBER.search(line)) else ""
    old = _split(line.removesuffix(comment), separator)
    old += [""] * (max((cell for cell in cells if isinstance(cell, int)), default=0) + 1 - len(old))
    new = []
    for cell in cells:
        if isinstance(cell, int):
            new.append(old[cell])
        else:
            like = old[min(cell.like, len(old) - 1)]
            # The rule under the header of a Markdown table grows with it.
            is_rule = cell.is_new and not cell.text and _RULE.fullmatch(like)
            new.append(like if is_rule else _spelt(cell.text, like, separator, cell.is_new))
    return separator.join(new) + ("" if is_new else comment)
