"""What every lesson has: the trips at its start, and the gains at its end."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import ClassVar

from roomswap.draft.routes import Walk
from roomswap.problem import model_of
from roomswap.stepper import Stepper
from roomswap.views import marks, sentences
from roomswap.views.lesson import misprints
from roomswap.views.lesson.present import DECIMALS, Present
from roomswap.views.lesson.sheet import Cell, Sheet, Stage

END, PICK = "End", "Pick"
MOST_IN_FOCUS = 40
# If the routes take more characters than this, they show only under the cells that they add trips to.
_LONGEST_ROUTES = 140


class Lesson:
    """The stages of one swap from a stepper's layout: `pair`, or else the best swap.

    A lesson is out of date once the stepper changes. With `hides_best`, it ends by asking for the best swap,
    and nothing in it gives the answer away.
    """

    present_type: ClassVar[type[Present]] = Present
    # The stage at which the lesson resumes after a swap, and the sentence that tells the user why.
    first_after_a_swap: ClassVar[str]
    after_a_swap: ClassVar[str]
    formulas: ClassVar[dict[str, str]] = {
        "P": "P = flow + flowᵀ: trips both ways",
        END: "The local optimum",
        PICK: "Which swap is made?",
    }

    def __init__(
        self,
        stepper: Stepper,
        walks: Sequence[Walk] = (),
        *,
        pair: Cell | None = None,
        decimals: int = DECIMALS,
        hides_best: bool = False,
    ) -> None:
        self._stepper, self._walks, self.hides_best = stepper, walks, hides_best
        self._model = model_of(stepper.problem)
        self.present = self.present_type(stepper, walks, decimals)
        self._size = len(self.present.every)
        best = stepper.best()
        self.pair = pair or (best and best[:2])
        self._shown = self._pair_to_show()
        self._r, self._s = (self.present.tags[k] for k in self._shown)
        self._both = f"{self._r} and {self._s}"
        rows, columns = self._others_to_show()
        self._example: Cell = (rows[0], columns[0])
        wanted = [*self._shown, *(best[:2] if best else ())]
        self._focus = {"i": [*wanted, *rows], "j": [*wanted, *columns]}
        self._square = dict.fromkeys("ij", self._focus["i"])
        self.stages = self._stages()

    def _pair_to_show(self) -> Cell:
        """The swap to be made, or at the end one that changes nothing."""
        level = None if self.pair else next(iter(self._stepper.equivalent(1)), None)
        pair = self.pair or (level and level[:2])
        return pair if pair and not self.hides_best else (0, min(1, self._size - 1))

    def _others(self) -> list[int]:
        return [k for k in self.present.every if k not in self._shown] or list(self._shown)

    def _others_to_show(self) -> tuple[list[int], list[int]]:
        """The rows and the columns outside the pair that matter most."""
        return self._others(), self._others()

    def _stages(self) -> dict[str, Callable[[], Stage]]:
        raise NotImplementedError

    def formula(self, stage: str) -> str:
        """What a stage works out, in a few words."""
        return self.formulas[stage]

    def _busy_cell(self) -> Cell:
        """The cell of P with the most trips between the example's row and either of the pair."""
        row = self._example[0]
        return row, max(self._shown, key=lambda k: abs(self.present.value("P", row, k)))

    def _tables(self, *letters: str) -> list[Sheet]:
        return [self.present.table(letter) for letter in letters]

    def _P(self) -> Stage:
        source = "the routes give" if self._walks else "Flow gives"
        sentence = (
            f"First, who walks: {source} the trips from each department to each other one, "
            "and P adds up the two directions."
        )
        routes = "; ".join(walk.text for walk in self._walks)
        footnote = f"Routes: {routes}" if 0 < len(routes) <= _LONGEST_ROUTES else ""
        if self._model.split:
            footnote = sentences.PARTS
        return Stage(sentence, self._tables("flow", "P"), "P", self._busy_cell(), self._square, footnote)

    def _gains_beside(self, sheets: Sequence[Sheet], sentence: str) -> Stage:
        """The stage that shows the gains beside `sheets`. The `sentence` says how they follow from those."""
        gain, footnote = self.present.triangle("gain"), misprints.note(self._stepper)
        if self.hides_best:
            gain, footnote = self.present.unmarked_gains(), ""
        elif best := self._stepper.best():
            gain = replace(gain, is_lit=lambda i, j: (i, j) == best[:2])
            offer = sentences.offer(self._stepper, best.first, best.second)
            sentence += f", and the largest is taken, or in a tie the first: {offer}"
        else:
            sentence += ", and no allowed swap has a gain above 0"
        if self._model.rules.restricts or self._model.split:
            footnote = f"{footnote} {marks.BARRED} marks a swap that is not allowed.".lstrip()
        return Stage(f"{sentence}.", [*sheets, gain], "gain", self._shown, self._square, footnote)

    def _pick(self) -> Stage:
        sentence = "Which swap does the method make? Pick its gain, or none if it makes none."
        return Stage(sentence, [self.present.unmarked_gains()], "gain", self._shown, self._square)

    def _end(self) -> Stage:
        stepper = self._stepper
        gains = replace(
            self.present.triangle("gain"),
            is_lit=lambda i, j: not stepper.gain(i, j) and not stepper.objection(i, j),
        )
        level = [k for swap in stepper.equivalent(MOST_IN_FOCUS) for k in swap[:2]]
        sentence = "The method stops at this local optimum, and every allowed swap would cost more."
        if level:
            sentence = (
                "The method stops at this local optimum, and the swaps of gain 0 lead to layouts as good: "
                f"{sentences.equivalents(stepper, 6)}."
            )
        focus = dict.fromkeys("ij", level + self._focus["i"])
        return Stage(sentence, [gains], "gain", self._shown, focus)
