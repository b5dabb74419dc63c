"""One layout and the swap that follows it, written out from the lesson's stages."""

from collections.abc import Iterator

import numpy as np

from roomswap.basics.arithmetic import readable
from roomswap.problem import model_of
from roomswap.sites.model import NO_CORRECTION
from roomswap.stepper import Stepper
from roomswap.views import sentences
from roomswap.views.explanation import Part, explained
from roomswap.views.lesson import misprints
from roomswap.views.lesson.on_a_site import CENTRES
from roomswap.views.lesson.sheet import EDGE, Cell, Sheet
from roomswap.views.lesson.stages import lesson_type
from roomswap.views.working.pages import Block, Table, Text, row_heading, shortened

# Enough decimals to check a sum by hand.
DECIMALS = 4
_ROWS_THAT_MATTER = 8
_MOST_FLOWS_NAMED = 8


def _of_the_largest_gains(stepper: Stepper, count: int) -> list[int]:
    """The rows of the best allowed swaps, the best first. If too few are allowed, others fill the count."""
    is_open = np.triu(model_of(stepper.problem).rules.open_swaps(stepper.places), 1)
    losses = np.where(is_open, -stepper.gains.astype(float), np.inf).ravel()
    cells = sorted(np.argpartition(losses, count)[:count].tolist(), key=lambda k: (losses[k], k))
    return [row for cell in cells for row in divmod(cell, len(is_open))]


class WrittenStep:
    """One step of the working. `made` is the swap that follows, if one does.

    Unless `is_whole`, its tables show only the rows that matter.
    """

    def __init__(self, stepper: Stepper, made: Cell | None, *, is_whole: bool) -> None:
        self._stepper, self._made = stepper, made
        self._lesson = lesson_type(stepper.problem)(stepper, pair=made, decimals=DECIMALS)
        self._present, best = self._lesson.present, stepper.best()
        self._best = best[:2] if best else None
        self.rows = list(self._present.every) if is_whole else self._rows_that_matter()

    def _rows_that_matter(self) -> list[int]:
        largest_correction = (
            self._lesson.stages["Correct T"]().cell
            if "Correct T" in self._lesson.stages and self._made
            else ()
        )
        wanted = [
            *(self._made or ()),
            *(self._best or ()),
            *largest_correction,
            *_of_the_largest_gains(self._stepper, _ROWS_THAT_MATTER),
        ]
        return sorted(list(dict.fromkeys(wanted))[:_ROWS_THAT_MATTER])

    def _heading(self, row: int) -> str:
        return row_heading(self._present.tags[row], self._present.labels[row])

    def _table(self, sheet: Sheet, title: str) -> Table:
        """A sheet as a table, with any vectors along its top and left edges."""
        places = [EDGE, *self.rows] if sheet.edges else self.rows
        left, top = sheet.edges or ("", "")
        headings = ["", *(left if j == EDGE else self._present.tags[j] for j in places)]
        rows = [
            [
                top if i == EDGE else self._heading(i),
                *(sheet.text(i, j) if sheet.holds(i, j) else "" for j in places),
            ]
            for i in places
        ]
        edges = {cell for k in range(len(places)) for cell in ((0, k + 1), (k, 1))}
        return Table(title, headings, rows, strong=edges if sheet.edges else ())

    def _example(self, name: str) -> Text:
        """The arithmetic of the cell at which the lesson begins that stage."""
        stage = self._lesson.stages[name]()
        arithmetic = stage.sheet(stage.start).arithmetic(*stage.cell)
        return Text(f"For example, {'. '.join([arithmetic.text, *arithmetic.remarks])}.", "quiet")

    def _sentences(self, *names: str) -> Text:
        return Text(" ".join(self._lesson.stages[name]().sentence for name in names))

    def tables(self, layout: Table, *, is_corrected: bool, explains: bool) -> Iterator[Block]:
        """The paper's tables, beside the layout. If `is_corrected`, the titles of T and U say so."""
        titles = {letter: self._lesson.formula(letter) for letter in "PSTUF"}
        if is_corrected:
            del titles["P"]
            titles |= {"T": "T, corrected", "U": "U, corrected"}
        if explains:
            yield self._sentences("T", "U", "F")
        yield [layout, *(self._table(self._present.table(letter), title) for letter, title in titles.items())]
        if not is_corrected:
            yield self._example("T")

    def on_a_site(self, layout: Table, costs: Table, *, explains: bool) -> Iterator[Block]:
        """The centres, their distances and the costs take the place of the paper's tables."""
        if explains:
            yield Text(
                f"{self._lesson.stages[CENTRES]().sentence} {NO_CORRECTION} Each gain is worked out afresh."
            )
        yield [layout, self._table(self._present.table("S"), self._lesson.formula("S")), costs]
        if explains:
            yield self._example("S")

    def _gain(self, i: int, j: int) -> str:
        if i >= min(j, model_of(self._stepper.problem).part_count):
            return ""
        text = self._present.number(self._stepper.gain(i, j))
        if self._stepper.objection(i, j):
            return f"({text})"
        if (i, j) == self._best:
            return f"[{text}]"
        # The space keeps this gain's digits in line with those of the marked gains.
        return text + ("*" if (i, j) == self._made else " ")

    def triangle(self) -> Table:
        rows, columns = self.rows[:-1], self.rows[1:]
        body = [[self._heading(i), *(self._gain(i, j) for j in columns)] for i in rows]
        strong = {(rows.index(i), columns.index(j) + 1) for i, j in filter(None, (self._best, self._made))}
        return Table("Gains", ["", *(f"{self._present.tags[j]} " for j in columns)], body, strong=strong)

    def gain_from_F(self) -> Iterator[Block]:
        if pair := self._made or self._best:
            sums, gain = (self._present.triangle(key).arithmetic(*pair) for key in ("now", "gain"))
            yield Text(f"{'. '.join([sums.text, *sums.remarks])}. So {gain.text}.", "quiet")

    def verdict(self) -> Iterator[Block]:
        if note := misprints.note(self._stepper):
            yield Text(note, "quiet")
        yield Text(f"{sentences.verdict(self._stepper, 50)}.", "strong")

    def swap(self, number: int) -> Iterator[Block]:
        if not self._made:
            return
        stepper = self._stepper
        words, gain = sentences.swap(stepper.problem, stepper.places, *self._made), stepper.gain(*self._made)
        if self._made != self._best:
            yield Text(f"Made instead (*): {words}, {sentences.effect(gain)}.", "strong")
        before, after = readable(stepper.cost, 5), readable(stepper.cost - gain, 5)
        yield Text(f"Step {number}: {words}. The cost goes from {before} to {after}.")

    def gain_by_flow(self) -> list[Table]:
        """The gain of the swap that is made, in parts that can be checked without the paper's tables."""
        if not self._made:
            return []
        stepper = self._stepper
        parts = [*explained(stepper, *self._made, _MOST_FLOWS_NAMED), Part(stepper.gain(*self._made), "Gain")]
        rows = [[shortened(text, names=3), self._present.number(saved)] for saved, text in parts]
        total = {(len(rows) - 1, 0), (len(rows) - 1, 1)}
        return [Table("What the swap changes", ["Between", "Saves"], rows, strong=total)]

    def _betas(self) -> Table:
        sheets = [sheet for sheet in self._lesson.stages["Correct U"]().sheets if len(sheet.columns) == 1]
        rows = [[self._heading(j), *(sheet.text(j, 0) for sheet in sheets)] for j in self.rows]
        return Table("The correction of U", ["j", *(sheet.title for sheet in sheets)], rows)

    def correction(self, *, explains: bool) -> Iterator[Block]:
        if not self._made:
            return
        if explains:
            yield self._sentences("Vectors", "Correct T", "Exchange", "Correct U")
        products = self._lesson.stages["Product"]().sheets
        yield [
            *(self._table(sheet, f"The correction of T: {sheet.title}") for sheet in products),
            self._betas(),
        ]
        yield self._example("Correct T")
        yield self._example("Correct U")
