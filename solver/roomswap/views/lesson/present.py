"""The tables of a layout as it stands: from the flow to the gains."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from roomswap.basics.arithmetic import decimals_for, fixed
from roomswap.basics.arrays import largest, scalar
from roomswap.draft.routes import Walk
from roomswap.problem import model_of
from roomswap.stepper import Stepper, tables_of
from roomswap.views import marks, sentences
from roomswap.views.lesson.sheet import Arithmetic, Cell, Cross, Sheet

# The paper works to two decimals. Small numbers get more.
DECIMALS = 2
_MOST_TERMS = 6
_LONGEST_TAG = 3


def half(twice: float) -> float:
    """Half of a number. Half of an even integer stays an integer."""
    return twice // 2 if twice % 2 == 0 else twice / 2


def tags_for(labels: Sequence[str]) -> list[str]:
    """What the arithmetic calls each row: its label if all are short, as in T[A,C], or else its number.

    The paper uses numbers.
    """
    are_short = all(len(label) <= _LONGEST_TAG and label.isascii() for label in labels)
    return list(labels) if are_short else [str(k + 1) for k in range(len(labels))]


class Present:
    """`labels` are the names of the tables' rows, and `tags` what the arithmetic calls them."""

    def __init__(self, stepper: Stepper, walks: Sequence[Walk], decimals: int) -> None:
        self.stepper, self.tables, self._walks = stepper, tables_of(stepper), walks
        self.every = range(len(self.tables.A))
        self.labels = sentences.labels(stepper.problem, self.tables.places)
        self.tags = tags_for(self.labels)
        model = model_of(stepper.problem)
        self.is_one_way, self._is_whole, self._slack = (
            model.has_one_way_distances,
            model.is_whole,
            model.slack,
        )
        flow, distance = largest(self.tables.A), largest(self.tables.S)
        best = stepper.best()
        sizes = [flow, distance, flow * distance, best.gain if best else 0]
        self.decimals = max(decimals, *(decimals_for(size, 2) for size in sizes))

    def at(self, table: str, i: int, j: int) -> str:
        """A cell's name."""
        return f"{table}[{self.tags[i]},{self.tags[j]}]"

    def without_rounding(self, value: float, row: int) -> float:
        """The value, or 0 if it is no more than the rounding that corrections leave behind."""
        return value if abs(value) > self._slack[row] else 0

    def value(self, table: str, i: int, j: int) -> float:
        tables = self.tables
        match table:
            case "flow":
                return scalar(tables.A[i, j])
            case "P":
                return scalar(tables.A[i, j] + tables.A[j, i])
            case "S":
                return scalar(tables.S[i, j])
            case "T":
                return self.without_rounding(scalar(tables.T[i, j]), i)
            case "U":
                return self.without_rounding(half(scalar(tables.U2[i, j])), i)
            case _:
                return self.without_rounding(self.value("T", i, j) + self.value("U", i, j), i)

    def _staying(self, i: int, j: int) -> float:
        return self.value("F", i, i) + self.value("F", j, j)

    def _swapping(self, i: int, j: int) -> float:
        return self.value("F", i, j) + self.value("F", j, i)

    def number(self, value: float, sign: str = "") -> str:
        value = scalar(value)
        if self._is_whole and abs(value) < 2**53:
            # U may hold halves.
            return fixed(value, 0 if value == int(value) else 1, sign)
        return fixed(value, self.decimals, sign) if value else "0"

    def operand(self, value: float) -> str:
        """A number as text to follow an operator, in brackets if it is negative."""
        return f"({self.number(value)})" if value < 0 else self.number(value)

    def sheet(
        self,
        key: str,
        title: str,
        value: Callable[[int, int], float],
        arithmetic: Callable[[int, int], Arithmetic],
    ) -> Sheet:
        return Sheet(
            key, title, self.every, self.every, value, lambda i, j: self.number(value(i, j)), arithmetic
        )

    def table(self, letter: str) -> Sheet:
        """The flow, or one of the paper's tables."""
        arithmetic = {
            "flow": self._flow,
            "P": self._P,
            "S": self._S,
            "T": self._T,
            "U": self._U,
            "F": self._F,
        }
        return self.sheet(letter, letter, partial(self.value, letter), arithmetic[letter])

    def triangle(self, key: str) -> Sheet:
        """A sheet with a cell for each pair. `key` is "now" or "after" for the two sums, or "gain"."""
        sheet = {
            "now": self.sheet(key, "F[i,i] + F[j,j]", self._staying, self._sums),
            "after": self.sheet(key, "F[i,j] + F[j,i]", self._swapping, self._sums),
            "gain": replace(self.sheet(key, "Gain", self.stepper.gain, self._gain), text=self._gain_text),
        }[key]
        return replace(sheet, rows=self.every[:-1], columns=self.every[1:], is_triangle=True)

    def unmarked_gains(self) -> Sheet:
        """The gains without the marks of the best swap and its ties. Barred swaps keep their mark."""
        marked = self.triangle("gain")
        return replace(marked, text=lambda i, j: marked.text(i, j).lstrip(marks.BEST + marks.TIE))

    # The arithmetic of each table

    def _routes_through(self, legs: Sequence[Cell]) -> list[str]:
        return [
            f"From the route {walk.text}" for walk in self._walks if any(leg in walk.legs for leg in legs)
        ]

    def _flow(self, i: int, j: int) -> Arithmetic:
        text = f"{self.at('flow', i, j)} = {self.number(self.value('flow', i, j))}"
        if i == j:
            return Arithmetic(f"{text}: trips inside a department do not go between rooms")
        return Arithmetic(
            f"{text}, the trips from {self.tags[i]} to {self.tags[j]}", remarks=self._routes_through([(i, j)])
        )

    def _P(self, i: int, j: int) -> Arithmetic:
        there, back, both = self.value("flow", i, j), self.value("flow", j, i), self.value("P", i, j)
        text = f"{self.at('P', i, j)} = {self.at('flow', i, j)} + {self.at('flow', j, i)}"
        text += f" = {self.number(there)} + {self.operand(back)} = {self.number(both)}"
        return Arithmetic(text, {"flow": [(i, j), (j, i)]}, self._routes_through([(i, j), (j, i)]))

    def _S(self, i: int, j: int) -> Arithmetic:
        start, end = (self.stepper.problem.rooms[self.tables.places[k]] for k in (i, j))
        distance = self.number(self.value("S", i, j))
        text = f"{self.at('S', i, j)} = {distance}, from room {start}, where {self.tags[i]} stands"
        return Arithmetic(f"{text}, to room {end}, where {self.tags[j]} stands")

    def _terms(self, i: int, j: int) -> list[tuple[str, Cell, Cell]]:
        """The terms of T[i,j] that have trips, each as the trips' table, their cell, and the cell of S."""
        A = self.tables.A
        if not self.is_one_way:
            return [("P", (i, k), (k, j)) for k in np.flatnonzero(A[i] + A[:, i]).tolist()]
        outward = [("flow", (i, k), (j, k)) for k in np.flatnonzero(A[i]).tolist()]
        return outward + [("flow", (k, i), (k, j)) for k in np.flatnonzero(A[:, i]).tolist()]

    def _T(self, i: int, j: int) -> Arithmetic:
        terms, L = self._terms(i, j), self.tables.L
        products = [(self.value(table, *trips), self.value("S", *way)) for table, trips, way in terms]
        parts = [f"{self.operand(trips)} × {self.operand(way)}" for trips, way in products[:_MOST_TERMS]]
        if rest := products[_MOST_TERMS:]:
            parts.append(f"{self.operand(sum(trips * way for trips, way in rest))} from {len(rest)} more")
        if L is not None and (placing := scalar(L[i, self.tables.places[j]])):
            parts.append(f"{self.operand(placing)} for being in that room")
        total = self.number(self.value("T", i, j))
        text = (
            f"{self.at('T', i, j)} = {' + '.join(parts)} = {total}"
            if parts
            else f"{self.at('T', i, j)} = 0: no trips"
        )
        uses = {"S": [way for *_, way in terms]}
        for table, trips, _ in terms:
            uses.setdefault(table, []).append(trips)
        lines: dict[str, Cross] = {"P": (i, None), "S": (None, j)}
        if self.is_one_way:
            lines = {"flow": (i, i), "S": (j, j)}
        return Arithmetic(text, uses, lines=lines)

    def _U(self, i: int, j: int) -> Arithmetic:
        there, back = self.value("S", i, j), self.value("S", j, i)
        names, distance = self.at("S", i, j), self.operand(there)
        if self.is_one_way:
            names = f"({names} + {self.at('S', j, i)}) / 2"
            distance = f"({self.number(there)} + {self.operand(back)}) / 2"
        text = f"{self.at('U', i, j)} = {self.at('P', i, j)} × {names}"
        text += f" = {self.number(self.value('P', i, j))} × {distance} = {self.number(self.value('U', i, j))}"
        return Arithmetic(text, {"P": [(i, j)], "S": [(i, j), (j, i)] if self.is_one_way else [(i, j)]})

    def _F(self, i: int, j: int) -> Arithmetic:
        T, U, F = (self.value(table, i, j) for table in "TUF")
        text = f"{self.at('F', i, j)} = {self.at('T', i, j)} + {self.at('U', i, j)}"
        text += f" = {self.number(T)} + {self.operand(U)} = {self.number(F)}"
        return Arithmetic(text, {"T": [(i, j)], "U": [(i, j)]})

    def _sum(self, first: Cell, second: Cell) -> str:
        one, other = self.value("F", *first), self.value("F", *second)
        numbers = f"{self.number(one)} + {self.operand(other)} = {self.number(one + other)}"
        return f"{self.at('F', *first)} + {self.at('F', *second)} = {numbers}"

    def _sums(self, i: int, j: int) -> Arithmetic:
        uses = {"F": [(i, i), (j, j), (i, j), (j, i)], "now": [(i, j)], "after": [(i, j)]}
        after = f"Swapping: {self._sum((i, j), (j, i))}"
        return Arithmetic(f"Staying:  {self._sum((i, i), (j, j))}", uses, [after])

    def _gain_text(self, i: int, j: int) -> str:
        gain = self.stepper.gain(i, j)
        return marks.of(self.stepper, i, j) + (self.number(gain, "+") if gain else "=0")

    def _gain(self, i: int, j: int) -> Arithmetic:
        now, after, gain = self._staying(i, j), self._swapping(i, j), self.stepper.gain(i, j)
        text = f"gain({self.tags[i]},{self.tags[j]})"
        text += f" = {self.number(now)} − {self.operand(after)} = {self.number(gain)}"
        if objection := self.stepper.objection(i, j):
            remark = f"× Not allowed: {objection}."
        else:
            remark = f"That is: {sentences.offer(self.stepper, i, j)}."
        return Arithmetic(text, {"now": [(i, j)], "after": [(i, j)]}, [remark])
