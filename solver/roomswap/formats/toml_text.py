"""What tomllib cannot do with a TOML text: keep its comments, look at its head, take long rows quickly."""

import re
import tomllib
from collections.abc import Iterator
from typing import Any, NamedTuple

from roomswap.basics.names import printable
from roomswap.errors import InputError

_QUOTED = r'"(?:[^"\\\n]++|\\.)*+"'
_STRING = rf'''"""(?:[^"\\]++|\\[\s\S]|"(?!""))*+"{{3,5}}|\'{{3}}[\s\S]*?\'{{3,5}}|{_QUOTED}|'[^'\n]*+\''''
_COMMENT = r"#[^\n]*+"
_KEY = rf"[A-Za-z0-9_-]++|{_QUOTED}"
_NUMBER = r"-?(?:0|[1-9][0-9]*+)(?:\.[0-9]++)?(?:e[-+]?[0-9]++)?"

_TOKEN = re.compile(rf"{_STRING}|{_COMMENT}|[\[\]{{}}\n]")
_FIRST_KEY = re.compile(rf"\[?\s*({_KEY}|'[^'\n]*+')")
_ENTRY = re.compile(rf"({_KEY}) = ({_NUMBER})")
# Strings and comments are matched too, so that nothing inside them is taken for a row.
_LONG_ROW = re.compile(
    rf"= (?P<row>\{{ (?:(?:{_KEY}) = {_NUMBER}, ){{16,}}+(?:{_KEY}) = {_NUMBER} \}})$|{_STRING}|{_COMMENT}",
    re.MULTILINE,
)


def head(text: str) -> dict[str, Any]:
    """The keys above the first section, if they can be read alone."""
    section = re.search(r"\n\[\w+\]", text)
    try:
        return tomllib.loads(text[: section.start()]) if section else {}
    except (ValueError, RecursionError):
        return {}


def with_long_rows_quoted(text: str) -> str:
    """Turns long inline tables of numbers into strings, which tomllib reads many times faster.

    `entries` parses such a string.
    """

    def quoted(match: re.Match[str]) -> str:
        return f"= '''{match['row']}'''" if match["row"] and "'''" not in match["row"] else match[0]

    return _LONG_ROW.sub(quoted, text)


def entries(row: str) -> list[tuple[str, str]]:
    """The keys, as they are written, and the numbers of a row that `with_long_rows_quoted` made a string."""
    return _ENTRY.findall(row)


def unquoted(key: str) -> str:
    """Decodes a key as written in the file, removing its quotes and resolving its escapes."""
    try:
        return next(iter(tomllib.loads(f"{key} = 0")))
    except ValueError:
        raise InputError(f"the key {printable(key)} is not valid TOML. Check its backslashes.") from None


class _Statement(NamedTuple):
    """A section's header or a key with its value, and the comments above, inside and after it.

    `place` is the section and the key. It is None for the comments at the end of the text.
    """

    place: tuple[str, str] | None
    start: int
    end: int
    above: list[str]
    after: str


def _statements(text: str) -> Iterator[_Statement]:
    section, start, depth = "", 0, 0
    comments: list[str] = []
    for token in _TOKEN.finditer(text + "\n"):
        if token[0] in "[{":
            depth += 1
        elif token[0] in "]}":
            depth -= 1
        elif token[0].startswith("#"):
            comments.append(token[0])
        elif token[0] == "\n" and depth == 0:
            line = text[start : token.start()].strip()
            if key := _FIRST_KEY.match(line):
                name = key[1].strip("\"'")
                place = (name, "") if line.startswith("[") else (section, name)
                after = comments.pop() if comments and line.endswith(comments[-1].rstrip()) else ""
                yield _Statement(place, start, token.start(), comments, after)
                section, comments = place[0], []
            start = token.end()
    yield _Statement(None, len(text), len(text), comments, "")


def with_comments_of(old: str, new: str) -> str:
    """`new` with the comments of `old`, each beside the same key. Comments whose key is gone come last."""
    first_line = new[: new.index("\n") + 1]
    if "#" not in (old := old.removeprefix(first_line)):
        return new
    commented: dict[tuple[str, str] | None, list[_Statement]] = {}
    for statement in _statements(old):
        if statement.above or statement.after:
            commented.setdefault(statement.place, []).append(statement)
    parts, done = [], 0
    for place, start, end, _, _ in _statements(new):
        if place and place in commented:
            statements = commented.pop(place)
            above = "".join(f"{comment}\n" for statement in statements for comment in statement.above)
            after = "".join(f"  {statement.after}" for statement in statements if statement.after)
            parts += [new[done:start], above, new[start:end], after]
            done = end
    rest = [
        f"{comment}\n"
        for statements in commented.values()
        for statement in statements
        for comment in (*statement.above, statement.after)
        if comment
    ]
    return "".join([*parts, new[done:], *rest])
