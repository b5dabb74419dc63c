"""The one undo history, of edits and of swaps alike."""

from dataclasses import dataclass

from roomswap.draft.draft import Draft
from roomswap.model.trail import Trail
from roomswap_tui.state.sources import Sources

# The oldest undo steps go once their tables take more than this. The last few always stay.
_HISTORY_BYTES = 256 * 2**20
_FEWEST_UNDO_STEPS = 3


@dataclass(frozen=True, eq=False)
class State:
    """One point in the undo history. `action` says what led to it, and `size` what that took in memory.

    `table_keys` are those of the document's tables that the draft was made from. An import changes them.
    """

    draft: Draft
    trail: Trail
    action: str
    table_keys: frozenset[object]
    sources: Sources
    size: int = 0


class History:
    """The states before and after the present one, which the session holds."""

    def __init__(self) -> None:
        self._past: list[State] = []
        self._future: list[State] = []
        self.forgot_edits = False

    @property
    def is_after_an_action(self) -> bool:
        """Whether the present state is the latest, and not the one that was opened."""
        return bool(self._past) and not self._future

    def leave(self, present: State) -> None:
        """Remember the state that a new action leaves. Whatever was undone can no longer be redone."""
        self._past.append(present)
        self._future.clear()

    def back(self, present: State) -> State | None:
        if not self._past:
            return None
        self._future.append(present)
        return self._past.pop()

    def forward(self, present: State) -> State | None:
        if not self._future:
            return None
        self._past.append(present)
        return self._future.pop()

    def forget_old_edits(self) -> None:
        size = sum(state.size for state in self._past)
        while size > _HISTORY_BYTES and len(self._past) > _FEWEST_UNDO_STEPS:
            size -= self._past.pop(0).size
            self.forgot_edits = True
