"""Routes as text, `Reception -> Lab -> Pharmacy: 1/2`, and the flow that they make."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from roomswap.basics.arithmetic import compact, evaluate
from roomswap.basics.cells import Place
from roomswap.basics.names import ARROW, Index, quoted, tidy
from roomswap.errors import InputError

_STOP = re.compile(rf'\s*(?:"((?:[^"]|"")*)"\s*|(.*?))({ARROW.pattern}|[:：]|$)')


def lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that hold a route, with their numbers."""
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            yield number, line


class Route(NamedTuple):
    """A route as it is typed: its stops, and what follows its colon."""

    stops: list[str]
    tail: str


def split(line: str) -> Route:
    stops, position = [], 0
    while match := _STOP.match(line, position):
        in_quotes, bare, sign = match.groups()
        stops.append(tidy(bare) if in_quotes is None else in_quotes.replace('""', '"'))
        position = match.end()
        if not ARROW.fullmatch(sign):
            break
    return Route(stops, line[position:].strip())


def join(stops: Iterable[str], frequency: str) -> str:
    def written(name: str) -> str:
        plain = not ARROW.search(name) and not re.search(r'^["#]|[:：]|-$|=$', name)
        return tidy(name) if plain else '"' + tidy(name).replace('"', '""') + '"'

    return " -> ".join(map(written, stops)) + (f": {frequency}" if frequency else "")


def as_line(stops: list[str], frequency: str) -> str:
    """A route of one stop makes no flow, and is kept as a comment."""
    return join(stops, frequency) if len(stops) > 1 else f"# {''.join(stops)}"


def parse(line: str) -> tuple[list[str], float]:
    stops, tail = split(line)
    if len(stops) < 2 or not all(stops):
        raise InputError(f"{quoted(line.strip())} is not a route. Write one as A -> B -> C: 2.")
    return stops, evaluate(tail.partition("#")[0].strip() or "1")


class Walk(NamedTuple):
    """A route that counts, with its legs by the departments' positions."""

    stops: list[str]
    frequency: float
    legs: list[Place]

    @property
    def text(self) -> str:
        return f"{' → '.join(self.stops)} at {compact(self.frequency)}"


@dataclass
class Legs:
    """The flow that routes make. A line with a fault adds nothing."""

    flows: dict[Place, float] = field(default_factory=dict)
    walks: list[Walk] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


@lru_cache(maxsize=2)
def legs(text: str, departments: tuple[str, ...]) -> Legs:
    index, result = Index(departments, "department"), Legs()
    for number, line in lines(text):
        try:
            stops, frequency = parse(line)
            own_legs = list(pairwise([index.find(stop) for stop in stops]))
            for leg in own_legs:
                result.flows[leg] = result.flows.get(leg, 0) + frequency
            result.walks.append(Walk(stops, frequency, own_legs))
        except InputError as error:
            result.faults.append(f"line {number}: {error}")
    return result


def replaced(text: str, changes: Mapping[str, str | None], departments: Iterable[str]) -> str:
    """Routes with departments renamed or, for None, passed by. A route left without a leg is a comment."""
    result, index = text.split("\n"), Index(departments, "department")
    for number, line in lines(text):
        stops, tail = split(line)
        renamed = [changes.get(index.spelling(stop), stop) if stop in index else stop for stop in stops]
        if renamed != stops:
            kept = [name for name in renamed if name is not None]
            result[number - 1] = join(kept, tail) if len(kept) > 1 else f"# {line}"
    return "\n".join(result)


def commented(text: str) -> str:
    """Routes that no longer count, but are not lost."""
    return re.sub(r"(?m)^(?=[ \t]*[^#\s])", "# ", text)
