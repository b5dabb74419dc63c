"""The layouts that a user has gone through, and which of them still hold after an edit."""

from dataclasses import dataclass, replace

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.model.model import Model

_START = "start"
# After an edit, earlier steps get their new costs if that takes fewer multiplications than this.
_RECOST_BUDGET = 2e7


def with_rooms_exchanged(places: Array, one: int, other: int) -> Array:
    return np.select([places == one, places == other], [other, one], places)


@dataclass(frozen=True, eq=False)
class Step:
    label: str
    places: Array
    cost: float
    # Whether one swap led here from the step before.
    is_swap: bool = False

    @classmethod
    def to(cls, label: str, model: Model, places: Array) -> "Step":
        return cls(label, places, model.cost(model.layout_of(places)))


@dataclass(frozen=True, eq=False)
class Trail:
    """Steps from a start. The user stands at `position`, and may have gone back from the last."""

    steps: tuple[Step, ...]
    position: int = 0

    @classmethod
    def from_start(cls, places: Array, cost: float) -> "Trail":
        return cls((Step(_START, places, cost),))

    @classmethod
    def from_random_start(cls, model: Model) -> "Trail":
        return cls((Step.to("random start", model, model.random_places()),))

    @property
    def present(self) -> Step:
        return self.steps[self.position]

    def at(self, position: int) -> "Trail":
        return replace(self, position=position)

    def followed_by(self, step: Step) -> "Trail":
        """The trail with a new step after the present one. Steps that the user had undone are dropped."""
        return Trail((*self.steps[: self.position + 1], step), self.position + 1)

    def swap_to(self, position: int) -> tuple[int, int] | None:
        """The two rows that changed rooms, if one swap led to this step."""
        if not self.steps[position].is_swap:
            return None
        rows = np.flatnonzero(self.steps[position].places != self.steps[position - 1].places).tolist()
        return (rows[0], rows[1]) if len(rows) == 2 else None

    def reached(self) -> Step | None:
        """The step that swaps or a search have led to, or None if that is still the problem's start.

        It is the present step or, if the user has gone back to the problem's start, the cheapest.
        """
        first = self.steps[0]
        if first.label != _START:
            return self.present
        step = self.present if self.position else min(self.steps, key=lambda step: step.cost)
        return step if not np.array_equal(step.places, first.places) else None

    def baseline(self, model: Model) -> float:
        """The cost that savings count from, without assumed trips: today's, or a random start's."""
        first = self.steps[0]
        was_mended = first.label == _START and model.rules.moves(first.places) > 0
        return model.own_cost(model.today) if was_mended else model.own_cost(first.places, first.cost)

    def after_edit(self, label: str, old: Model, new: Model) -> "Trail":
        """The steps that still hold, with their new costs. If the edit moved anyone, that is a step too."""
        trail = self._still_holding(old, new)
        if new.split:
            trail = _with_parts_in_order(trail, new)
        if not new.is_same(trail.present.places, new.start):
            trail = trail.followed_by(Step(label, new.places_of(new.start), 0))
        return replace(
            trail, steps=tuple(replace(step, cost=new.cost_at(step.places)) for step in trail.steps)
        )

    def _still_holding(self, old: Model, new: Model) -> "Trail":
        is_same_kind = type(new) is type(old) and new.room_count == old.room_count
        was_reordered = new.rules.names != old.rules.names and {*new.rules.names} == {*old.rules.names}
        if (
            not is_same_kind
            or not np.array_equal(new.parts.counts, old.parts.counts)
            or (was_reordered and not new.has_fixed_rooms)
        ):
            return Trail.from_start(new.places_of(new.start), 0)
        if new.rules.moves(old.today) or any(new.rules.breaches(step.places) for step in self.steps):
            # Begin again from today, as far as the rules allow.
            return Trail.from_start(new.places_of(new.beginning(new.today)), 0)
        if len(self.steps) * new.room_count**2 <= _RECOST_BUDGET:
            return self
        first = Trail(self.steps[:1])
        return (
            first.followed_by(replace(self.present, label="earlier steps", is_swap=False))
            if self.position
            else first
        )


def _with_parts_in_order(trail: Trail, model: Model) -> Trail:
    """The trail with each department's rooms reordered among its parts, as a new pin may require.

    Swaps are replayed on the reordered layouts, so that each still changes only two rows.
    """
    steps: list[Step] = []
    for position, step in enumerate(trail.steps):
        if pair := trail.swap_to(position):
            places = with_rooms_exchanged(steps[-1].places, *step.places[list(pair)])
        else:
            places = model.places_of(model.rules.in_order(step.places))
        steps.append(replace(step, places=places))
    return replace(trail, steps=tuple(steps))
