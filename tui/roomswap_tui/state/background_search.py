"""A search or a proof in a thread: starting it, watching it, and taking what it found."""

from collections.abc import Callable
from threading import Event, Thread

from roomswap import InputError, Problem, Progress, Result
from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.basics.names import counted
from roomswap.model.trail import Step
from roomswap.views import figures, sentences
from roomswap_tui.state.session import Session

# One layout, or one for each cap on moves.
Outcome = Result | dict[int, Result]
Method = Callable[..., Outcome]
_ENDING_SECONDS = 1.5
_BAR_WIDTH = 10


class Job:
    def __init__(self, label: str, method: Method, problem: Problem, start: Array) -> None:
        self.label, self.problem = label, problem
        self.stop = Event()
        self.reports: list[Progress] = []
        self.outcome: Outcome | Exception | None = None
        # The best layout so far, with its cost.
        self.best: tuple[Array, float] | None = None

        def improved(layout: Array, cost: float) -> None:
            self.best = (layout, cost)

        def work() -> None:
            try:
                self.outcome = method(
                    problem, start=start, progress=self.reports.append, stop=self.stop, improved=improved
                )
            except Exception as error:
                self.outcome = error

        self.thread = Thread(target=work, daemon=True)
        self.thread.start()


class BackgroundSearch:
    """Runs at most one job at a time. Its owner must poll collect()."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.job: Job | None = None

    def start(self, label: str, method: Method) -> None:
        self.job = Job(label, method, self._session.problem, self._session.stepper.assignment)
        self._session.reports = self.job.reports

    def stop(self) -> None:
        """Ask the job to end early. Its best layout so far still counts."""
        if self.job:
            self.job.stop.set()

    def stop_and_wait(self) -> None:
        """Stop the job, and wait a short while for it to end. Any thread may call this."""
        if job := self.job:
            job.stop.set()
            job.thread.join(_ENDING_SECONDS)

    def uncollected(self) -> Step | None:
        """A better layout that collect() has not taken yet, even if the job goes on. Any thread may ask."""
        if not (job := self.job) or job.problem is not self._session.problem:
            return None
        best = (job.outcome.assignment, job.outcome.cost) if isinstance(job.outcome, Result) else job.best
        return Step(job.label, *best) if best and best[1] < self._session.stepper.cost else None

    def describe(self) -> str:
        if not self.job or not self.job.reports:
            return "starting the search"
        state = self.job.reports[-1]
        # Only the search phase has a bar. In the others, the text about the bound needs the space.
        if state.phase != "searching":
            return sentences.progress(state)
        bar = ("█" * round(_BAR_WIDTH * state.share)).ljust(_BAR_WIDTH, "░")
        return f"{bar} {sentences.progress(state)}"

    def collect(self) -> str | None:
        """If the job is over, bring its outcome into the session and return a message, or raise its error."""
        if not (job := self.job):
            return None
        self._session.leading = None
        if job.problem is not self._session.problem:
            self.stop()
            self.job = None
            return f"The {job.label} was dropped, because the problem changed."
        if (outcome := job.outcome) is None:
            self._follow(job)
            return None
        self.job = None
        if isinstance(outcome, InputError | MemoryError):
            raise InputError(f"The {job.label} failed: {outcome}")
        if isinstance(outcome, Exception):
            raise outcome
        if isinstance(outcome, dict):
            self._session.remember_budget(outcome)
            return "Budget shows the best saving found for each cap. Enter takes a row's moves."
        return self._take(job, outcome)

    def _follow(self, job: Job) -> None:
        session = self._session
        if (best := job.best) and best[1] < session.stepper.cost:
            session.leading = Step(job.label, session.model.places_of(best[0]), best[1])

    def _take(self, job: Job, result: Result) -> str:
        saved = figures.saving(self._session.stepper.cost, result.cost)
        text = f"The {job.label} found no better layout."
        moves = self._session.model.rules.moves
        spared = moves(self._session.places) - moves(result.assignment)
        if saved > 0 or (saved == 0 and spared > 0):
            own_cost = self._session.model.own_cost
            own_saved = figures.saving(own_cost(self._session.places), own_cost(result.assignment))
            self._session.jump(job.label, result.assignment)
            self._session.reports = job.reports
            gain = f"got the same cost with {counted(spared, 'move')} fewer"
            if own_saved > 0:
                gain = f"lowered the cost by {readable(own_saved)}"
            elif saved:
                gain = "brought each department's rooms closer together"
            text = f"The {job.label} {gain}."
        if result.status == "optimal":
            self._session.note_proof(result.cost)
            return f"{text} {sentences.PROVED}"
        if result.lower_bound is not None:
            return f"{text} {sentences.not_proved(result.cost, result.lower_bound)}"
        return f"{text} A better layout may exist."
