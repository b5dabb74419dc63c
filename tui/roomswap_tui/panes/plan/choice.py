"""What the user has picked on the plan: a department, and a room for it."""

from roomswap.views import options
from roomswap_tui.state.session import Session


class Choice:
    """The chosen `department`, the `room` under the cursor, and the partner in the department's `best` swap.

    `department` and `best` are rows of the stepper, and `best` is None if no swap is allowed. For a
    department with several rooms, the row stands for the room to give up.
    """

    def __init__(self, session: Session) -> None:
        self._session = session
        self.department = self.room = 0
        self.best: int | None = None
        self._seen: object = None
        self._problem, self._position = session.problem, 0

    def row_in(self, room: int) -> int:
        return int(self._session.places.tolist().index(room))

    @property
    def own_room(self) -> int:
        return int(self._session.places[self.department])

    @property
    def best_that_saves(self) -> int | None:
        saves = self.best is not None and self._session.stepper.gain(self.department, self.best) > 0
        return self.best if saves else None

    @property
    def other(self) -> int | None:
        """The row that Enter swaps with: the cursor's or, in the department's own room, `best_that_saves`."""
        return self.best_that_saves if self.room == self.own_room else self.row_in(self.room)

    def follow(self, *, is_in_use: bool) -> bool:
        """Adopt the swap that the other panes show, unless it was picked here. False if nothing changed."""
        session = self._session
        if self._seen == (session.version, session.pair):
            return False
        # At a local optimum the session's pair is only a default, until the user picks another.
        means_something = (
            session.stepper.best() is not None or session.pair != session.gain_table.first_pair()
        )
        # After an undo the user is still thinking about the same department.
        went_back = is_in_use and session.problem is self._problem and session.trail.position < self._position
        if means_something and not went_back:
            department, other = session.pair
        else:
            department = other = min(self.department, session.model.part_count - 1)
        self.set(department, session.places[other])
        return True

    def set(self, department: int, room: int) -> None:
        session = self._session
        self.department, self.room = department, int(room)
        self.best = options.best_exchange(session.stepper, department)
        self._seen = (session.version, session.pair)
        self._problem, self._position = session.problem, session.trail.position

    def share(self) -> bool:
        """Make the swap chosen here the one that the other panes show. False if none is chosen."""
        if (other := self.other) is None:
            return False
        self._session.pair = (min(self.department, other), max(self.department, other))
        self._seen = (self._session.version, self._session.pair)
        return True
