"""The open branches of a proof, in best-first order, so that the overall lower bound rises."""

import heapq
import math
from collections import deque
from collections.abc import Callable
from itertools import count
from typing import NamedTuple, Protocol

import numpy as np

from roomswap.basics.arrays import Array

# A dive's work, in rough nanoseconds, grows with the number of waiting frames, which keeps that number low.
_WORK_FOR_A_FRAME, _MOST_WORK = 20_000, 30_000_000
_MOST_AT_ONCE = 128
_STACK_BYTES, _FRONTIER_BYTES = 2**25, 2**28


class Frame(NamedTuple):
    """A node of a tree, with the branches below it that are still open. It needs no other frame."""

    bounds: Array  # For each branch. Infinite once it is dealt with.
    state: Array


class Stack(NamedTuple):
    """The frames that one worker has in hand. It works on the last."""

    bounds: Array
    states: Array
    height: Array

    def frames(self) -> list[Frame]:
        return [Frame(self.bounds[k].copy(), self.states[k].copy()) for k in range(self.height[0])]

    def load(self, frames: list[Frame]) -> None:
        for k, frame in enumerate(frames):
            self.bounds[k], self.states[k] = frame
        self.height[0] = len(frames)


def new_stack(root: Frame) -> Stack:
    capacity = min(max(3, _STACK_BYTES // root.state.nbytes), _MOST_AT_ONCE + 2 * len(root.bounds))
    states = np.zeros((capacity, *root.state.shape), root.state.dtype)
    return Stack(np.zeros((capacity, len(root.bounds))), states, np.zeros(8, np.int64))


# An explorer takes a stack, the cutoff, the work to do and the limit. It returns early with a layout if it
# finds one below the cutoff, and otherwise returns None.
Explorer = Callable[[Stack, float, int, Array], Array | None]


class Tree(Protocol):
    @property
    def root(self) -> Frame: ...

    def explorer(self) -> Explorer:
        """A new explorer with its own workspace. Each thread needs its own."""


class Frontier:
    def __init__(self, root: Frame, capacity: int) -> None:
        self._waiting: list[tuple[float, int, Frame]] = []
        self._unfinished: deque[list[Frame]] = deque()
        self._lent: deque[list[Frame]] = deque()
        self._order, self._at_once = count(), 1
        self._most_waiting, self._capacity = _FRONTIER_BYTES // root.state.nbytes, capacity
        self._push([root])

    def _push(self, frames: list[Frame]) -> None:
        for frame in frames:
            heapq.heappush(self._waiting, (frame.bounds.min(), -next(self._order), frame))

    @property
    def work(self) -> int:
        return min(_MOST_WORK, _WORK_FOR_A_FRAME * (1 + len(self._waiting)))

    def bound(self) -> float:
        elsewhere = (frame.bounds.min() for frames in (*self._lent, *self._unfinished) for frame in frames)
        return float(min([*elsewhere, self._waiting[0][0] if self._waiting else math.inf]))

    def lend(self) -> list[Frame]:
        """Frames for a worker's stack, or none while all are lent."""
        if self._unfinished:
            frames = self._unfinished.popleft()
        else:
            wanted = min(self._at_once, 1 + len(self._waiting) // 4, len(self._waiting))
            frames = [heapq.heappop(self._waiting)[2] for _ in range(wanted)][::-1]
        if frames:
            self._lent.append(frames)
        return frames

    def take_back(self, frames: list[Frame], cutoff: float) -> None:
        """End the oldest loan. `frames` are the frames that its worker left open."""
        self._lent.popleft()
        frames = [frame for frame in frames if frame.bounds.min() < cutoff]
        most = min(_MOST_AT_ONCE, self._capacity // 2)
        self._at_once = max(1, self._at_once * 3 // 4) if frames else min(most, 2 * self._at_once)
        if len(self._waiting) > self._most_waiting and 0 < len(frames) < self._capacity:
            # The frontier is at its memory limit, so these frames are finished before any others are begun.
            self._unfinished.append(frames)
        else:
            self._push(frames)
