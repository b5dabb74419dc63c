"""The stages of one swap, in the paper's order. The lesson, the trace and the working all show these."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from roomswap.model.trail import Trail
from roomswap.problem import Problem, model_of
from roomswap.stepper import stepper_at
from roomswap.views.lesson.correction import Correction, Vector
from roomswap.views.lesson.lesson import END, MOST_IN_FOCUS, PICK, Lesson
from roomswap.views.lesson.on_a_site import SiteLesson
from roomswap.views.lesson.sheet import Stage

_FORMULAS = {
    "S": "S: distances, as departments stand",
    "T": "T = P S",
    "U": "U = P ∘ S, cell by cell",
    "F": "F = T + U",
    "Sums": "The sums for staying and for swapping",
    "Gains": "Gain = F[i,i] + F[j,j] − F[i,j] − F[j,i]",
    "Vectors": "a and b: how the pair's columns of P and of S differ",
    "Product": "The correction of T: a[i] × b[j]",
    "Correct T": "T less the correction",
    "Exchange": "New T: corrected, with two columns exchanged",
    "Correct U": "New U = U − β",
}
_ONE_WAY_FORMULAS = {
    "T": "T = flow Sᵀ + flowᵀ S",
    "U": "U = P ∘ (S + Sᵀ) / 2",
    "Vectors": "a to d: how the pair's columns and rows of the flow and of S differ",
    "Product": "The correction of T: a[i] × b[j] + c[i] × d[j]",
}


def follows_best_swap(problem: Problem, trail: Trail) -> bool:
    """Whether the last step was the best swap, so that the lesson can go back into that swap's stages."""
    if (pair := trail.swap_to(trail.position)) is None:
        return False
    best = stepper_at(problem, trail.steps[trail.position - 1].places).best()
    return best is not None and best[:2] == pair


class PaperLesson(Lesson):
    first_after_a_swap, after_a_swap = "F", "The corrected T and U give the next F."
    formulas = Lesson.formulas | _FORMULAS

    @cached_property
    def _correction(self) -> Correction:
        return Correction(self.present, *self._shown)

    def _others_to_show(self) -> tuple[list[int], list[int]]:
        """The rows and columns with the largest correction, so that a large table shows what changes."""
        left, top = self._correction.pairs[0]
        return self._by_change(left), self._by_change(top)

    def _stages(self) -> dict[str, Callable[[], Stage]]:
        stages = {"P": self._P, "S": self._S, "T": self._T, "U": self._U, "F": self._F}
        if self._size == 1:
            return stages
        stages |= {"Sums": self._sums, "Gains": self._gains}
        if self.hides_best:
            return stages | {PICK: self._pick}
        if not self.pair:
            return stages | {END: self._end}
        return stages | {
            "Vectors": self._vectors,
            "Product": self._product,
            "Correct T": self._correct_T,
            "Exchange": self._exchange,
            "Correct U": self._correct_U,
        }

    def formula(self, stage: str) -> str:
        formula = self.formulas[stage]
        if self.present.is_one_way:
            formula = _ONE_WAY_FORMULAS.get(stage, formula)
        has_placing = stage == "T" and self.present.tables.L is not None
        return f"{formula} + the cost of being in a room" if has_placing else formula

    def _by_change(self, vector: Vector) -> list[int]:
        """The rows outside the pair, those with the largest elements first."""
        others = self._others()
        sizes = {k: float(f"{abs(self._correction.element(vector, k)):.9g}") for k in others}
        return sorted(others, key=lambda k: -sizes[k])[:MOST_IN_FOCUS]

    def _full_product(self) -> str:
        if self.present.is_one_way:
            return f"full products take 2n³ = {2 * self._size**3:,}"
        return f"P S takes n³ = {self._size**3:,}"

    def _S(self) -> Stage:
        sentence = "S holds the distances between the departments, in the rooms where they now stand."
        return Stage(sentence, self._tables("S"), "S", self._shown, self._square)

    def _T(self) -> Stage:
        present, meaning = self.present, "T[i,j] is how far i's trips would go from j's room."
        placing = "" if present.tables.L is None else ", plus the cost of being in a room"
        if present.is_one_way:
            sentence = f"Distances differ each way, so T = flow Sᵀ + flowᵀ S{placing}: {meaning}"
            sheets = [replace(sheet, axes=("k", "k")) for sheet in self._tables("flow", "S")]
            focus = {**self._focus, "k": self._focus["i"]}
        else:
            sentence = f"T = P S, row times column{placing}: {meaning}"
            P, S = self._tables("P", "S")
            sheets = [replace(P, axes=("i", "k")), replace(S, axes=("k", "j"))]
            focus = {**self._focus, "k": list(self._shown)}
        footnote = f"Multiplications: {self._full_product()}, for the first swap only."
        return Stage(sentence, [*sheets, present.table("T")], "T", self._example, focus, footnote)

    def _U(self) -> Stage:
        distance = "the mean of S there and back" if self.present.is_one_way else "S"
        sentence = (
            f"T[i,j] leaves out the walk between i and j themselves, so U holds that: P times {distance}, "
            "cell by cell."
        )
        return Stage(sentence, self._tables("P", "S", "U"), "U", self._busy_cell(), self._square)

    def _F(self) -> Stage:
        there = "what it would be after a swap with j"
        if self.present.is_one_way:
            there = "the same from j's room, with the walk to j itself at its mean length"
        sentence = f"F = T + U: F[i,i] is all of i's walking now, and F[i,j] is {there}."
        return Stage(sentence, self._tables("T", "U", "F"), "F", self._busy_cell(), self._square)

    def _sums(self) -> Stage:
        meaning = "what the two walk now, and what they would walk if swapped"
        if self.present.is_one_way:
            meaning = "one for staying and one for swapping, which differ by just what the swap saves"
        sentence = f"Each pair has two sums from F: {meaning}."
        sheets = [self.present.table("F"), *map(self.present.triangle, ("now", "after"))]
        return Stage(sentence, sheets, "now", self._shown, self._square)

    def _gains(self) -> Stage:
        sums = list(map(self.present.triangle, ("now", "after")))
        return self._gains_beside(sums, "A gain is the first sum less the second")

    def _vectors(self) -> Stage:
        correction, sheets = self._correction, []
        for side, axis in enumerate("ij"):
            vectors = [pair[side] for pair in correction.pairs]
            table = replace(self.present.table(vectors[0].table), axes=(axis, "k"), is_lit=self._in_lines)
            sheets += [table, *(correction.vector(vector, axis) for vector in vectors)]
        r, s = self._r, self._s
        result = "of P for the vector a, and of S for the vector b"
        if self.present.is_one_way:
            result = "of the flow for a, and of S for b. Their rows give c and d in the same way"
        sentence = (
            f"In each sum of T only the terms for {self._both} change, "
            f"so take column {r} minus column {s}: {result}."
        )
        return Stage(sentence, sheets, "a", (self._example[0], 0), {**self._focus, "k": list(self._shown)})

    def _in_columns(self, _: int, j: int) -> bool:
        return j in self._shown

    def _in_border(self, i: int, j: int) -> bool:
        return i in self._shown or j in self._shown

    def _in_lines(self, i: int, j: int) -> bool:
        """Whether the vectors come from this cell."""
        return self._in_border(i, j) if self.present.is_one_way else self._in_columns(i, j)

    def _count_for_T(self) -> int:
        return len(self._correction.pairs) * self._size**2

    def _product(self) -> Stage:
        sheets = self._correction.outer_products()
        r, s = self._r, self._s
        sentence = (
            f"The swap turns P[i,{r}] S[{r},j] + P[i,{s}] S[{s},j] "
            f"into P[i,{r}] S[{s},j] + P[i,{s}] S[{r},j], "
            "which is less by just a[i] × b[j], a cell of the outer product."
        )
        if self.present.is_one_way:
            sentence = (
                "In those terms the swap exchanges the distances, which lowers T[i,j] by just "
                "a[i] × b[j] + c[i] × d[j], from two outer products."
            )
        footnote = f"Multiplications: {self._count_for_T():,}, where {self._full_product()}."
        return Stage(sentence, sheets, "ab", self._example, self._focus, footnote)

    def _correct_T(self) -> Stage:
        before, after = self._correction.T_with_vectors(), self._correction.corrected_T()
        products = [
            replace(sheet, is_optional=True, edges=None if before.edges else sheet.edges)
            for sheet in self._correction.outer_products()
        ]
        sheets = [before, *products, after]
        taken = "the two outer products" if self.present.is_one_way else "the outer product of a and b"
        sentence = f"So there is no need to multiply the tables again: just subtract {taken} from T."
        footnote = f"Multiplications: still {self._count_for_T():,}, where {self._full_product()}."
        return Stage(sentence, sheets, "corrected", self._example, self._focus, footnote)

    def _exchange(self) -> Stage:
        tables = self._correction.corrected_T(), self._correction.new_T()
        sheets = [replace(sheet, is_lit=self._in_columns) for sheet in tables]
        sheets.append(replace(self._correction.new_S(), is_lit=self._in_border, is_optional=True))
        sentence = (
            f"Column j of T stands for j's room, and {self._both} have changed rooms, "
            "so their columns change places too. In S, their rows and columns do."
        )
        footnote = "No multiplications, and this is just what a full product would give."
        return Stage(sentence, sheets, "new T", (self._example[0], self._shown[0]), self._focus, footnote)

    def _correct_U(self) -> Stage:
        correction, r, s = self._correction, self._r, self._s
        sheets = [
            replace(self.present.table("U"), title="U before"),
            *map(correction.beta_of, self._shown),
            replace(correction.new_U(), is_lit=self._in_border),
        ]
        beta = f"β[{r},j] = P[{r},j] × (S[{r},j] − S[{s},j])"
        if self.present.is_one_way:
            beta += ", with the mean of S there and back"
        sentence = (
            f"U is corrected too, and only in rows and columns {self._both}: "
            f"U[{r},j] falls by {beta}, and likewise for {s}."
        )
        border = [(k, j) for j in self._square["i"] for k in self._shown]
        cell = max(border, key=lambda cell: abs(correction.beta(*cell)))
        for_T, for_U = self._count_for_T(), 4 * self._size
        twice = "2" if self.present.is_one_way else ""
        footnote = (
            f"Multiplications in all: {twice}n² + 4n = {for_T + for_U:,}, where {self._full_product()}."
        )
        return Stage(sentence, sheets, "new U", cell, self._square, footnote)


def lesson_type(problem: Problem) -> type[Lesson]:
    return PaperLesson if model_of(problem).has_fixed_rooms else SiteLesson
