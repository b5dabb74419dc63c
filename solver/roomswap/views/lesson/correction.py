"""What one swap will do to the tables, worked out a cell at a time and without making it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from roomswap.basics.arrays import scalar
from roomswap.views.lesson.present import Present, half
from roomswap.views.lesson.sheet import EDGE, Arithmetic, Cell, Sheet


class Vector(NamedTuple):
    """The difference between two columns of a table, or between two rows."""

    letter: str
    table: str
    of_rows: bool = False


class Correction:
    """The correction that follows the swap of r and s."""

    def __init__(self, present: Present, r: int, s: int) -> None:
        self._present, self.r, self.s = present, r, s
        self._at, self._tags = present.at, present.tags
        # The pairs whose outer products are taken from T. One-way distances need one for each direction.
        self.pairs = [(Vector("a", "P"), Vector("b", "S"))]
        if present.is_one_way:
            self.pairs = [
                (Vector("a", "flow"), Vector("b", "S")),
                (Vector("c", "flow", of_rows=True), Vector("d", "S", of_rows=True)),
            ]

    def touches(self, k: int) -> bool:
        return k in (self.r, self.s)

    def _exchanged(self, k: int) -> int:
        return {self.r: self.s, self.s: self.r}.get(k, k)

    # The vectors and their outer product

    def _sources(self, vector: Vector, k: int) -> list[Cell]:
        return [(self.r, k), (self.s, k)] if vector.of_rows else [(k, self.r), (k, self.s)]

    def element(self, vector: Vector, k: int) -> float:
        first, second = (self._present.value(vector.table, *cell) for cell in self._sources(vector, k))
        return 0 if abs(first - second) <= 1e-15 * abs(first) and isinstance(first, float) else first - second

    def _element_arithmetic(self, vector: Vector, k: int) -> Arithmetic:
        present, cells = self._present, self._sources(vector, k)
        names = " − ".join(self._at(vector.table, *cell) for cell in cells)
        first, second = (present.value(vector.table, *cell) for cell in cells)
        text = f"{vector.letter}[{self._tags[k]}] = {names}"
        text += f" = {present.number(first)} − {present.operand(second)}"
        return Arithmetic(f"{text} = {present.number(self.element(vector, k))}", {vector.table: cells})

    def vector(self, vector: Vector, axis: str) -> Sheet:
        sheet = self._present.sheet(
            vector.letter,
            vector.letter,
            lambda k, _: self.element(vector, k),
            lambda k, _: self._element_arithmetic(vector, k),
        )
        return replace(sheet, columns=range(1), axes=(axis, ""))

    def _product(self, pair: tuple[Vector, Vector], i: int, j: int) -> float:
        left, top = pair
        return (1 if i == EDGE else self.element(left, i)) * (1 if j == EDGE else self.element(top, j))

    def _factors(self, pair: tuple[Vector, Vector], i: int, j: int) -> str:
        (left, top), operand = pair, self._present.operand
        return f"{operand(self.element(left, i))} × {operand(self.element(top, j))}"

    def _product_arithmetic(self, pair: tuple[Vector, Vector], i: int, j: int) -> Arithmetic:
        left, top = pair
        if EDGE in (i, j):
            return self._element_arithmetic(top, j) if i == EDGE else self._element_arithmetic(left, i)
        text = f"{left.letter}[{self._tags[i]}] × {top.letter}[{self._tags[j]}] = {self._factors(pair, i, j)}"
        text += f" = {self._present.number(self._product(pair, i, j))}"
        return Arithmetic(
            text, {left.letter + top.letter: [(i, EDGE), (EDGE, j)]}, self._two_terms(pair, i, j)
        )

    def _two_terms(self, pair: tuple[Vector, Vector], i: int, j: int) -> list[str]:
        """Why the product is the change: the two terms of T[i,j] before the swap, and after it."""
        (left, top), present = pair, self._present
        trips = [present.value(left.table, *cell) for cell in self._sources(left, i)]
        ways = [present.value(top.table, *cell) for cell in self._sources(top, j)]

        def written(ways: list[float]) -> str:
            terms = list(zip(trips, ways, strict=True))
            products = " + ".join(
                f"{present.operand(count)} × {present.operand(way)}" for count, way in terms
            )
            return f"{products} = {present.number(sum(count * way for count, way in terms))}"

        product = self._product(pair, i, j)
        change = (
            f"{present.number(abs(product))} {'less' if product > 0 else 'more'}" if product else "the same"
        )
        now = f"Those terms of {self._at('T', i, j)}:"
        return [
            f"{now} {written(ways)}",
            f"{'After the swap:':<{len(now)}} {written(ways[::-1])}, which is {change}",
        ]

    def outer_products(self) -> list[Sheet]:
        sheets = []
        for pair in self.pairs:
            left, top = (vector.letter for vector in pair)
            value, arithmetic = partial(self._product, pair), partial(self._product_arithmetic, pair)
            sheet = self._present.sheet(left + top, f"{left} × {top}", value, arithmetic)
            sheets.append(replace(sheet, edges=(left, top)))
        return sheets

    # T

    def T_with_vectors(self) -> Sheet:
        """T before the swap. If there is only one pair of vectors, they stand on its edges."""
        T = replace(self._present.table("T"), title="T before")
        if len(self.pairs) > 1:
            return T
        (product,) = self.outer_products()

        def source(i: int, j: int) -> Sheet:
            return product if EDGE in (i, j) else T

        return replace(
            T,
            value=lambda i, j: source(i, j).value(i, j),
            text=lambda i, j: source(i, j).text(i, j),
            arithmetic=lambda i, j: source(i, j).arithmetic(i, j),
            edges=product.edges,
        )

    def _corrected(self, i: int, j: int) -> float:
        value = self._present.value("T", i, j) - sum(self._product(pair, i, j) for pair in self.pairs)
        return self._present.without_rounding(value, i)

    def _corrected_arithmetic(self, i: int, j: int) -> Arithmetic:
        number = self._present.number
        names = "".join(
            f" − {left.letter}[{self._tags[i]}] × {top.letter}[{self._tags[j]}]" for left, top in self.pairs
        )
        numbers = "".join(f" − {self._factors(pair, i, j)}" for pair in self.pairs)
        text = f"{self._at('T', i, j)}{names} = {number(self._present.value('T', i, j))}{numbers}"
        cells = [(i, j), (i, EDGE), (EDGE, j)]
        uses = {left.letter + top.letter: cells for left, top in self.pairs}
        return Arithmetic(f"{text} = {number(self._corrected(i, j))}", {"T": cells, **uses})

    def corrected_T(self) -> Sheet:
        return self._present.sheet("corrected", "T after", self._corrected, self._corrected_arithmetic)

    def _new_T(self, i: int, j: int) -> float:
        return self._corrected(i, self._exchanged(j))

    def _new_T_arithmetic(self, i: int, j: int) -> Arithmetic:
        source = (
            f"from column {self._tags[self._exchanged(j)]}" if self.touches(j) else "which stays where it is"
        )
        text = f"{self._at('T', i, j)} = {self._present.number(self._new_T(i, j))}, {source}"
        return Arithmetic(text, {"corrected": [(i, self._exchanged(j))]})

    def new_T(self) -> Sheet:
        return self._present.sheet("new T", "New T", self._new_T, self._new_T_arithmetic)

    # S and U

    def _new_S(self, i: int, j: int) -> float:
        return self._present.value("S", self._exchanged(i), self._exchanged(j))

    def _new_S_arithmetic(self, i: int, j: int) -> Arithmetic:
        old = self._at("S", self._exchanged(i), self._exchanged(j))
        return Arithmetic(
            f"{self._at('S', i, j)} = {self._present.number(self._new_S(i, j))}, which was {old}"
        )

    def new_S(self) -> Sheet:
        return self._present.sheet("new S", "New S", self._new_S, self._new_S_arithmetic)

    def _twice_beta(self, k: int, j: int) -> float:
        """2β[k,j], doubled so that whole numbers stay whole. One-way distances count there and back."""
        if self.touches(j) or not self.touches(k):
            return 0
        S, other = partial(self._present.value, "S"), self._exchanged(k)
        return self._present.value("P", k, j) * (S(k, j) + S(j, k) - S(other, j) - S(j, other))

    def beta(self, k: int, j: int) -> float:
        """What the swap takes from U[k,j], where k is r or s."""
        return self._present.without_rounding(half(self._twice_beta(k, j)), k)

    def _beta_arithmetic(self, k: int, j: int) -> Arithmetic:
        present, other, name = self._present, self._exchanged(k), self._at("β", k, j)
        if self.touches(j):
            return Arithmetic(f"{name} = 0, since the two stay as far apart as they were")

        def difference(distance: Callable[[int, int], str]) -> str:
            if present.is_one_way:
                before = f"{distance(k, j)} + {distance(j, k)}"
                return f"({before} − {distance(other, j)} − {distance(j, other)}) / 2"
            return f"({distance(k, j)} − {distance(other, j)})"

        names = difference(partial(self._at, "S"))
        numbers = difference(lambda *cell: present.operand(present.value("S", *cell)))
        text = f"{name} = {self._at('P', k, j)} × {names}"
        text += f" = {present.number(present.value('P', k, j))} × {numbers}"
        return Arithmetic(f"{text} = {present.number(self.beta(k, j))}", {"U": [(k, j), (j, k)]})

    def _beta_key(self, k: int) -> str:
        return "β of r" if k == self.r else "β of s"

    def beta_of(self, k: int) -> Sheet:
        sheet = self._present.sheet(
            self._beta_key(k),
            f"β[{self._tags[k]},j]",
            lambda j, _: self.beta(k, j),
            lambda j, _: self._beta_arithmetic(k, j),
        )
        return replace(sheet, columns=range(1), axes=("i", ""))

    def _mover_first(self, i: int, j: int) -> Cell:
        """The cell or its mirror image, whichever has r or s as its row. U is symmetric, so one β serves."""
        return (i, j) if self.touches(i) else (j, i)

    def _new_U(self, i: int, j: int) -> float:
        twice = scalar(self._present.tables.U2[i, j]) - self._twice_beta(*self._mover_first(i, j))
        return self._present.without_rounding(half(twice), i)

    def _new_U_arithmetic(self, i: int, j: int) -> Arithmetic:
        present, (mover, other) = self._present, self._mover_first(i, j)
        old, new = present.number(present.value("U", i, j)), present.number(self._new_U(i, j))
        if not self.touches(mover):
            return Arithmetic(f"{self._at('U', i, j)} = {old} as before, since neither of the two has moved")
        text = f"new {self._at('U', i, j)} = {self._at('U', i, j)} − {self._at('β', mover, other)}"
        text += f" = {old} − {present.operand(self.beta(mover, other))} = {new}"
        uses = {"U": [(i, j)], self._beta_key(mover): [(other, 0)]}
        return Arithmetic(text, uses, [self._beta_arithmetic(mover, other).text])

    def new_U(self) -> Sheet:
        return self._present.sheet("new U", "New U", self._new_U, self._new_U_arithmetic)
