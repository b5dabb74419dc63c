"""The lesson on a site. The paper's correction does not apply, so it shows the centres and the costs."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from roomswap.basics.arrays import Array
from roomswap.draft.routes import Walk
from roomswap.sites.model import NO_CORRECTION
from roomswap.sites.site import site_model
from roomswap.stepper import Stepper
from roomswap.views import sentences
from roomswap.views.lesson.lesson import END, PICK, Lesson
from roomswap.views.lesson.present import Present
from roomswap.views.lesson.sheet import Arithmetic, Sheet, Stage

CENTRES, CUT_ANEW = "Centres", "Cut anew"


class SitePresent(Present):
    """The lesson's tables on a site. A pair's two sums are the whole cost now and after their swap."""

    def __init__(self, stepper: Stepper, walks: Sequence[Walk], decimals: int) -> None:
        super().__init__(stepper, walks, decimals)
        self._site, self.places = site_model(stepper.problem), stepper.places

    def number(self, value: float, sign: str = "") -> str:
        """A number as text, without trailing zeros, since sites are often in round numbers."""
        text = super().number(value, sign)
        return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text

    def _staying(self, i: int, j: int) -> float:
        return self.stepper.cost

    def _swapping(self, i: int, j: int) -> float:
        return self.stepper.cost - self.stepper.gain(i, j)

    def _sums(self, i: int, j: int) -> Arithmetic:
        cost = self.number(self._swapping(i, j))
        return Arithmetic(
            f"With {self.tags[i]} and {self.tags[j]} swapped and the floor cut anew, the cost is {cost}"
        )

    def after(self) -> Sheet:
        return replace(self.triangle("after"), title="The cost after each swap")

    def _centre(self, places: Array, axis: int, k: int, _: int = 0) -> float:
        blocks = self._site.blocks_at(places)
        return float(blocks[axis, k] + blocks[2 + axis, k] / 2)

    def _centre_arithmetic(self, places: Array, axis: int, k: int, _: int) -> Arithmetic:
        edge, side = map(self.number, self._site.blocks_at(places)[[axis, 2 + axis], k])
        words = ("left edge + width", "top edge + depth")[axis]
        centre = self.number(self._centre(places, axis, k))
        return Arithmetic(f"{'xy'[axis]}[{self.tags[k]}] = {words} / 2 = {edge} + {side} / 2 = {centre}")

    def centres(self, places: Array, before_the_letter: str = "") -> list[Sheet]:
        sheets = [
            self.sheet(
                title,
                title,
                partial(self._centre, places, axis),
                partial(self._centre_arithmetic, places, axis),
            )
            for axis, title in enumerate(before_the_letter + letter for letter in "xy")
        ]
        return [replace(sheet, columns=range(1), axes=("i", "")) for sheet in sheets]

    def _S(self, i: int, j: int) -> Arithmetic:
        ends = [[self._centre(self.places, axis, k) for k in (i, j)] for axis in (0, 1)]
        across, down = (f"{self.number(one)} − {self.operand(other)}" for one, other in ends)
        way = f"sqrt(({across})² + ({down})²)" if self._site.floor.is_straight else f"|{across}| + |{down}|"
        text = f"{self.at('S', i, j)} = {way} = {self.number(self.value('S', i, j))}"
        return Arithmetic(text, dict.fromkeys("xy", ((i, 0), (j, 0))))

    def _cost(self, i: int, j: int) -> float:
        return self.value("P", i, j) * self.value("S", i, j)

    def _cost_arithmetic(self, i: int, j: int) -> Arithmetic:
        factors = f"{self.number(self.value('P', i, j))} × {self.number(self.value('S', i, j))}"
        text = f"{self.at('P', i, j)} × {self.at('S', i, j)} = {factors} = {self.number(self._cost(i, j))}"
        return Arithmetic(text, {"P": [(i, j)], "S": [(i, j)]})

    def costs(self) -> Sheet:
        sheet = self.sheet("cost", "Cost", self._cost, self._cost_arithmetic)
        return replace(sheet, rows=self.every[:-1], columns=self.every[1:], is_triangle=True)


class SiteLesson(Lesson):
    present: SitePresent
    present_type, first_after_a_swap = SitePresent, CENTRES
    after_a_swap = "The new centres give the next distances."
    formulas = Lesson.formulas | {
        CENTRES: "The centre of each rectangle",
        "S": "S: distances, from centre to centre",
        "Cost": "Cost = P ∘ S, added up over the pairs",
        "Gains": "Gain = the cost now − the cost after the swap",
        CUT_ANEW: "The swap, and the floor cut anew",
    }

    def _stages(self) -> dict[str, Callable[[], Stage]]:
        stages = {"P": self._P, CENTRES: self._centres, "S": self._S}
        if self._size == 1:
            return stages
        stages |= {"Cost": self._cost, "Gains": self._gains}
        if self.hides_best:
            return stages | {PICK: self._pick}
        return stages | ({CUT_ANEW: self._cut_anew} if self.pair else {END: self._end})

    def _centres(self) -> Stage:
        sentence = "Each department is one rectangle, and all its trips begin and end at its centre."
        return Stage(
            sentence, self.present.centres(self.present.places), "x", (self._shown[0], 0), self._square
        )

    def _S(self) -> Stage:
        way = (
            "in straight lines"
            if site_model(self._stepper.problem).floor.is_straight
            else "along x and then y"
        )
        sheets = [*self.present.centres(self.present.places), self.present.table("S")]
        return Stage(
            f"S holds the distances between the centres, {way}.", sheets, "S", self._shown, self._square
        )

    def _cost(self) -> Stage:
        cost = self.present.number(self._stepper.cost)
        sentence = f"Each pair costs its trips times its distance, and all add up to {cost}."
        return Stage(
            sentence, [*self._tables("P", "S"), self.present.costs()], "cost", self._shown, self._square
        )

    def _gains(self) -> Stage:
        cost = self.present.number(self._stepper.cost)
        sentence = f"A gain is the cost now, {cost}, less the whole cost after that swap"
        stage = self._gains_beside([self.present.after()], sentence)
        return stage._replace(footnote=f"{NO_CORRECTION} {stage.footnote}".strip())

    def _cut_anew(self) -> Stage:
        present, after = self.present, self._stepper.places
        after[list(self._shown)] = after[list(reversed(self._shown))]
        sentence = f"{self._both} change places, and the floor is cut anew for their sizes."
        sheets = [*present.centres(present.places), *present.centres(after, "new ")]
        footnote = f"{sentences.destinations(self._stepper, *self._shown)}."
        return Stage(sentence, sheets, "new x", (self._shown[0], 0), self._square, footnote)
