"""The whole working: the problem, the steps that were really made, and the result."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.basics.names import counted, listed
from roomswap.engine import enumeration
from roomswap.model.trail import Trail
from roomswap.problem import model_of
from roomswap.stepper import Stepper, resume, stepper_at
from roomswap.views import figures, guidance, sentences, summary
from roomswap.views.lesson.present import tags_for
from roomswap.views.lesson.sheet import Cell
from roomswap.views.lesson.stages import lesson_type
from roomswap.views.summary import Answer
from roomswap.views.working import tables
from roomswap.views.working.pages import Block, Heading, Table, Text, shortened
from roomswap.views.working.step import DECIMALS, WrittenStep

# Later steps are only listed, so that a long descent still gives a file that opens.
_MOST_STEPS_IN_FULL = 100
_MOST_LISTED = 30


@dataclass(frozen=True)
class Working:
    """The working, up to the user's position on the trail. `best` is an optimum, if a proof has given one."""

    answer: Answer
    trail: Trail
    gains_only: bool = False
    best: Array | None = None

    @cached_property
    def _number(self) -> tables.Number:
        stepper = stepper_at(self.answer.problem, self.trail.steps[0].places)
        return lesson_type(stepper.problem).present_type(stepper, (), DECIMALS).number

    @cached_property
    def _layouts(self) -> tables.Layouts:
        return tables.Layouts(self.answer.draft, self.answer.problem, self._number)

    def _layout_and_cost(self, places: Array, title: str) -> list[Table]:
        return [self._layouts.of(places, title), tables.costs(self.answer.problem, places, self._number)]

    def _problem(self) -> Iterator[Block]:
        answer, problem = self.answer, self.answer.problem
        yield Heading("The problem")
        yield Text(
            " ".join(filter(None, [answer.draft.note, guidance.statement(problem), summary.meaning(answer)]))
        )
        yield from (Text(words, "strong") for words in summary.cautions(answer))
        if walks := answer.draft.legs.walks:
            yield Text(f"Routes: {listed([walk.text for walk in walks], _MOST_LISTED)}.")
        if rules := summary.rules(answer):
            more = f" And {counted(len(rules) - _MOST_LISTED, 'other rule')}." if rules[_MOST_LISTED:] else ""
            yield Text(f"Rules: {' '.join(rules[:_MOST_LISTED])}{more}")
        if tables.is_large(problem):
            yield Text(
                f"This problem is too large to show whole. Of its {len(problem.rooms):,} rows and columns, "
                "each step shows only the rows that matter: those of the swap, of the next best swaps, "
                "and of the largest correction. All were worked out.",
                "strong",
            )
        else:
            for noun, names in (("Departments", problem.departments), ("Rooms", problem.rooms)):
                if any(shortened(name) != name for name in names):
                    yield Text(
                        f"{noun}: {'; '.join(map(' '.join, zip(tags_for(names), names, strict=True)))}."
                    )
            yield tables.of_problem(problem, self._number)
        yield self._layout_and_cost(self.trail.steps[0].places, "Layout at the start")

    def _how_to_read(self) -> Text:
        model = model_of(self.answer.problem)
        words = [
            "A gain is the cost that swapping its row and its column would save. The best stands in [ ]."
        ]
        if model.rules.restricts or model.split:
            words.append("A gain in ( ) is not allowed.")
        if model.part_count < model.room_count:
            words.append("A row that has only a name in ( ) is an empty room.")
        if model.split:
            words.append(sentences.PARTS)
        if not model.is_whole:
            words.append("Numbers are worked out in full and shown rounded, so a last digit may seem off.")
        return Text(" ".join(words))

    def _step(
        self, step: WrittenStep, position: int, *, is_corrected: bool, explains: bool
    ) -> Iterator[Block]:
        here = self.trail.steps[position]
        yield Heading(f"{f'After step {position}' if position else 'Start'}: cost {readable(here.cost, 5)}")
        if not position:
            yield self._how_to_read()
        layout = self._layouts.of(here.places, only=step.rows)
        has_rooms = model_of(self.answer.problem).has_fixed_rooms
        if self.gains_only:
            yield [layout, step.triangle(), *step.gain_by_flow()]
        elif not has_rooms:
            costs = tables.costs(self.answer.problem, here.places, self._number)
            yield from step.on_a_site(layout, costs, explains=not position)
            yield [step.triangle(), *step.gain_by_flow()]
        else:
            yield from step.tables(layout, is_corrected=is_corrected, explains=not position)
            yield [step.triangle(), *step.gain_by_flow()]
            yield from step.gain_from_F()
        yield from step.verdict()
        yield from step.swap(position + 1)
        if has_rooms and not self.gains_only:
            yield from step.correction(explains=explains)

    def _swap_after(self, position: int, stepper: Stepper) -> Cell | None:
        """The swap that follows this position, at which the stepper must stand.

        None if the next step is no swap, or if a rule that was added later bars it.
        """
        pair = self.trail.swap_to(position + 1) if position < self.trail.position else None
        return None if pair is None or stepper.objection(*pair) else pair

    def steps(self, *, is_whole: bool = True) -> Iterator[Block]:
        """The blocks of all steps, which by themselves make up `--trace`.

        Unless `is_whole`, a large problem shows fewer rows, and a long descent fewer steps.
        """
        trail, problem, last = self.trail, self.answer.problem, self.trail.position
        in_full = last if is_whole else min(last, _MOST_STEPS_IN_FULL)
        stepper, swapped_at = stepper_at(problem, trail.steps[0].places), list[int]()
        for position in [*range(in_full), last]:
            if position > in_full:
                yield Text(f"The steps after the first {in_full} are only listed, at the end.", "strong")
            resume(stepper, problem, trail.steps[position].places)
            made = self._swap_after(position, stepper)
            step = WrittenStep(stepper, made, is_whole=is_whole or not tables.is_large(problem))
            yield from self._step(
                step, position, is_corrected=position - 1 in swapped_at, explains=not swapped_at
            )
            if made:
                swapped_at.append(position)
            elif position < last:
                label = trail.steps[position + 1].label
                yield Text(f"Step {position + 1} was not a swap, but a new layout: {label}.", "strong")

    def _list_of_steps(self) -> Table:
        trail, rows = self.trail, [["0", "start", "", self._number(self.trail.steps[0].cost)]]
        for position in range(1, trail.position + 1):
            before, step, pair = trail.steps[position - 1], trail.steps[position], trail.swap_to(position)
            words = sentences.swap(self.answer.problem, before.places, *pair) if pair else step.label
            saved = figures.saving(before.cost, step.cost)
            rows.append(
                [str(position), shortened(words, names=2), self._number(saved), self._number(step.cost)]
            )
        return Table("The steps", ["Step", "", "Saves", "Cost"], rows, name_columns=2)

    def _against_the_best(self) -> Iterator[Block]:
        model, places = model_of(self.answer.problem), self.trail.present.places
        best = enumeration.best(model) if self.best is None and enumeration.suits(model) else self.best
        if best is None:
            yield Text("Where the method stops depends on where it starts, so another layout may cost less.")
        elif model.is_as_good(model.layout_of(places), best):
            yield Text("This is the best layout: no other costs less.", "strong")
        else:
            yield Text(
                f"This is not the best layout. The best costs {readable(model.cost(best), 5)}. "
                "Where the method stops depends on where it starts.",
                "strong",
            )
            yield [self._layouts.of(model.places_of(best), "A best layout")]

    def blocks(self, title: str) -> Iterator[Block]:
        yield Heading(title, 1)
        yield from self._problem()
        yield from self.steps(is_whole=False)
        yield Heading(f"The result: cost {readable(self.trail.present.cost, 5)}")
        yield [self._list_of_steps(), *self._layout_and_cost(self.trail.present.places, "Layout at the end")]
        if order := sentences.tour(self.answer.problem, self.trail.present.places):
            yield Text(f"The order of visits: {order}.")
        yield from self._against_the_best()
