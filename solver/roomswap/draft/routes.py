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
_IN_BATCHES, _ONE_STOP = "(demand/batch)", "# one stop: "


def lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that hold a route, with their numbers."""
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            yield number, line


def _with_single_stops(text: str) -> str:
    """Uncomment the routes of one stop, which `as_line` writes as comments."""
    return re.sub(f"(?m)^{_ONE_STOP}", "", text)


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


def volume_text(amount: str, batch: str = "", name: str = "") -> str:
    """The text after a route's colon. The route's name goes in a comment, to match volumes read later."""
    terms = [term if re.fullmatch(r"[\w.]+", term) else f"({term.lstrip('=')})" for term in (amount, batch)]
    comment = " ".join(filter(None, [tidy(name), _IN_BATCHES if batch else ""]))
    return ("/".join(terms) if batch else amount) + (f"  # {comment}" if comment else "")


def as_line(stops: list[str], tail: str) -> str:
    """A route as a line of text. A route of one stop makes no flow, so it is written as a comment."""
    return join(stops, tail) if len(stops) > 1 else _ONE_STOP + join(stops, tail)


class Listed(NamedTuple):
    """A route with its line number, and the name and batch size that `volume_text` wrote after its colon."""

    line: int
    stops: list[str]
    name: str
    batch: str
    has_volume: bool


def listed_in(text: str) -> list[Listed]:
    """The routes in a text, including those of a single stop."""
    found = []
    for number, line in lines(_with_single_stops(text)):
        stops, tail = split(line)
        volume, _, comment = (part.strip() for part in tail.partition("#"))
        divisor = re.search(r"/\s*([\w.]+|\(.*\))$", volume) if comment.endswith(_IN_BATCHES) else None
        amount = volume[: divisor.start()] if divisor else volume
        name, batch = comment.removesuffix(_IN_BATCHES).strip(), divisor[1] if divisor else ""
        found.append(Listed(number, stops, name, batch, amount not in ("", "1")))
    return found


def with_tails(text: str, tails: Mapping[int, str]) -> str:
    """Replace what follows the colon in some routes. `tails` has the new texts by line number."""
    result = text.split("\n")
    for route in listed_in(text):
        if route.line in tails:
            result[route.line - 1] = as_line(route.stops, tails[route.line])
    return "\n".join(result)


def parse(line: str, fewest: int = 2) -> tuple[list[str], float]:
    stops, tail = split(line)
    if len(stops) < fewest or not all(stops):
        raise InputError(f"{quoted(line.strip())} is not a route. Write one as A -> B -> C: 2.")
    return stops, evaluate(tail.partition("#")[0].strip() or "1")


class Walk(NamedTuple):
    """A route that adds to the flow. Each leg is a pair of departments' positions."""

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
def legs(text: str, departments: tuple[str, ...], first: str = "", last: str = "") -> Legs:
    """The flow that the routes make. Every route begins at `first` and ends at `last`, if those are given."""
    index, result = Index(departments, "department"), Legs()
    # Between an entry and an exit, even a route of one stop has legs.
    for number, line in lines(_with_single_stops(text) if first or last else text):
        try:
            stops, frequency = parse(line, fewest=1 if first or last else 2)
            if first and index.find(stops[0]) != index.find(first):
                stops.insert(0, first)
            if last and index.find(stops[-1]) != index.find(last):
                stops.append(last)
            own_legs = list(pairwise([index.find(stop) for stop in stops]))
            for leg in own_legs:
                result.flows[leg] = result.flows.get(leg, 0) + frequency
            result.walks.append(Walk(stops, frequency, own_legs))
        except InputError as error:
            result.faults.append(f"line {number}: {error}")
    return result


def replaced(text: str, changes: Mapping[str, str | None], departments: Iterable[str]) -> str:
    """The routes with stops renamed, or dropped for None. A route left without a leg is commented out."""
    result, index = text.split("\n"), Index(departments, "department")
    for number, line in lines(_with_single_stops(text)):
        stops, tail = split(line)
        renamed = [changes.get(index.spelling(stop), stop) if stop in index else stop for stop in stops]
        if renamed != stops:
            kept = [name for name in renamed if name is not None]
            result[number - 1] = as_line(kept, tail) if len(kept) >= min(2, len(stops)) else f"# {line}"
    return "\n".join(result)


def commented(text: str) -> str:
    """Comment out every route, so that it adds no flow but is not lost."""
    return re.sub(r"(?m)^(?=[ \t]*[^#\s])", "# ", text)
