"""Names of departments and rooms: matching them, and showing them safely."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, KeysView, Sequence
from functools import lru_cache
from itertools import combinations

from roomswap.errors import InputError

# Control codes, direction overrides, and code points that cannot be written out.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
# What stands between the stops of a route.
ARROW = re.compile(r"--?>|=>|[→⇒➔⟶]")


def tidy(name: str) -> str:
    return " ".join(name.split())


def cased_key(name: str) -> str:
    """A key for comparing names that ignores spacing and Unicode form, but not case. 101.0 matches 101."""
    text = tidy(unicodedata.normalize("NFKC", name))
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


@lru_cache(maxsize=2**14)
def key(name: str) -> str:
    """A key for comparing names, like `cased_key`, that ignores case too."""
    return cased_key(name).casefold()


def printable(text: str) -> str:
    """Text that cannot act as a terminal code."""
    return _UNPRINTABLE.sub("\ufffd", text)


def printable_lines(text: str) -> str:
    """Like `printable`, for text of many lines. Tabs stay, and every line break becomes a line feed."""
    lines = re.sub("\r\n?", "\n", text).split("\n")
    return "\n".join("\t".join(map(printable, line.split("\t"))) for line in lines)


def width_of(text: str) -> int:
    """How many cells of a terminal the text takes: none for an accent, and two for a wide letter."""
    if text.isascii():
        return len(text)
    letters = (letter for letter in text if not unicodedata.combining(letter))
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in letters)


def quoted(text: object) -> str:
    """A user's text in quotes for a message, made printable and cut to 60 characters."""
    shown = printable(str(text))
    return f'"{shown[:60]}…"' if len(shown) > 60 else f'"{shown}"'


def capitalized(text: str) -> str:
    """The text with its first letter in upper case. Unlike str.capitalize, this keeps any other capitals."""
    return text[:1].upper() + text[1:]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 8) -> str:
    """Names as a phrase: "A, B and C"."""
    shown = list(names[:most])
    if len(names) > most:
        shown.append(f"{len(names) - most} more")
    if len(shown) < 2:
        return "".join(shown)
    return f"{', '.join(shown[:-1])} and {shown[-1]}"


def numbered(count: int) -> tuple[str, ...]:
    return tuple(str(k + 1) for k in range(count))


def unused(names: Iterable[str], count: int) -> list[str]:
    """`count` numbers that are not yet among the names, to serve as new names."""
    taken = set(names)
    numbers = map(str, range(len(taken) + 1, 2 * len(taken) + count + 1))
    return [number for number in numbers if number not in taken][: max(0, count)]


def _look_alike(first: str, second: str) -> bool:
    could_be = (
        max(len(first), len(second)) > 4 and abs(len(first) - len(second)) < 2 and first[0] == second[0]
    )
    return could_be and difflib.SequenceMatcher(None, first, second).ratio() >= 0.85


def letters_and_digits(name: str) -> str:
    """What is left of a name without its case, accents, spaces and signs."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", key(name)))


def lookalikes(names: Sequence[str]) -> list[tuple[str, str]]:
    """Pairs of names so close that one may be a slip. Ward 1 and Ward 2 are not."""
    # A stem has no digits, signs or single letters.
    by_stem = {re.sub(r"[\W\d_]|\b\w\b", "", key(name))[:60]: name for name in names[:200]}
    pairs = [(by_stem[a], by_stem[b]) for a, b in combinations(by_stem, 2) if _look_alike(a, b)]
    first_spelling: dict[str, str] = {}
    for name in names:
        plain = letters_and_digits(name)
        if re.search(r"\D\D", plain) and key(first_spelling.setdefault(plain, name)) != key(name):
            pairs.append((first_spelling[plain], name))
    return list(dict.fromkeys(pairs))


class Index:
    """Finds the position of a name among distinct names of one kind.

    Case is ignored, except between names that differ only in case, such as the keys a and A. Such case
    pairs are refused unless `takes_case_pairs` is set.
    """

    def __init__(self, names: Iterable[str], kind: str, *, takes_case_pairs: bool = True) -> None:
        self.kind = kind
        self.names: list[str] = []
        self._positions: dict[str, int] = {}
        self._case_pairs: dict[str, int] = {}
        # Words that stand for several names, such as a floor's name for its rooms. Looked up by `key`.
        self.groups: dict[str, list[str]] = {}
        for count, name in enumerate(names):
            if self.add(name, minds_case=takes_case_pairs) < count:
                raise InputError(f"the {kind} name {quoted(name)} is used twice. Give each its own name.")

    @property
    def has_case_pairs(self) -> bool:
        return bool(self._case_pairs)

    def _position(self, name: str) -> int | None:
        first = self._positions.get(key(name))
        return self._case_pairs.get(cased_key(name), first) if self._case_pairs else first

    def _is_spelt_so(self, position: int, name: str) -> bool:
        return cased_key(self.names[position]) == cased_key(name)

    def __contains__(self, name: str) -> bool:
        return key(name) in self._positions

    @property
    def keys(self) -> KeysView[str]:
        return self._positions.keys()

    def add(self, name: str, *, minds_case: bool = False) -> int:
        """The name's position. A new name goes last, and a known one keeps its first spelling."""
        if not key(name):
            raise InputError(f"a {self.kind} has no name. Give it one.")
        if (position := self._position(name)) is None:
            self._positions[key(name)] = len(self.names)
        elif minds_case and not self._is_spelt_so(position, name):
            self._case_pairs[cased_key(name)] = len(self.names)
        else:
            return position
        self.names.append(name)
        return len(self.names) - 1

    def find(self, name: str) -> int:
        if (position := self._position(name)) is None:
            raise self.unknown(name)
        return position

    def find_by_start(self, text: str) -> int:
        """The position of this name, or of the only name that begins with it."""
        wanted = key(text)
        found = [position for name, position in self._positions.items() if name.startswith(wanted)]
        if wanted in self._positions or not found:
            return self.find(text)
        if len(found) > 1:
            raise InputError(f"{quoted(text)} begins {listed([self.names[k] for k in found], 4)}. Type more.")
        return found[0]

    def spelling(self, name: str) -> str:
        """A known name as it was first spelt."""
        return self.names[self.find(name)]

    def positions_of(self, names: Iterable[str]) -> list[int | None]:
        """Each name's position, or None if it is unknown.

        If one name matches a position exactly, another that matches it only by ignoring case gets None.
        """
        found = [(name, self._position(name)) for name in names]
        taken = {at for name, at in found if at is not None and self._is_spelt_so(at, name)}
        return [
            None if at in taken and at is not None and not self._is_spelt_so(at, name) else at
            for name, at in found
        ]

    def unknown(self, name: str, among: Iterable[str] | None = None) -> InputError:
        """The error for an unknown name. It suggests a close match, from `among` if that is given."""
        if near := difflib.get_close_matches(key(name)[:100], list(map(key, among or self.names)), 1, 0.5):
            advice = f"Did you mean {quoted(self.names[self._positions[near[0]]])}?"
        else:
            advice = f"The {self.kind}s are {listed(self.names)}."
        return InputError(f"{quoted(name)} is not a {self.kind}. {advice}")


def rooms_from_names(
    pairs: Iterable[tuple[str, str]], departments: Index, rooms: Index, counts: Sequence[int]
) -> list[list[int]]:
    """Each department's rooms, from (department, room) pairs. They must give it as many as its count."""
    held: list[list[int]] = [[] for _ in departments.names]
    holder: dict[int, str] = {}
    for department, room in pairs:
        who, where = departments.find(department), rooms.find(room)
        if held[who] and counts[who] == 1:
            raise InputError(
                f"{department} is listed twice. Give it one room, or a count under Rooms in the departments."
            )
        if where in held[who]:
            raise InputError(f"room {room} is listed twice for {department}. Keep one.")
        if where in holder:
            raise InputError(f"{holder[where]} and {department} are both in room {room}. Move one of them.")
        held[who].append(where)
        holder[where] = department
    if missing := [name for name, own in zip(departments.names, held, strict=True) if not own]:
        raise InputError(f"no room is given for {listed(missing)}. List every department.")
    for name, own, count in zip(departments.names, held, counts, strict=True):
        if len(own) != count:
            raise InputError(f"{name} takes {count} rooms, but is given {len(own)}. List each of its rooms.")
    return held
