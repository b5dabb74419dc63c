"""A first guess by graduated assignment (Gold and Rangarajan): a blurred layout is slowly sharpened.

It finds a problem's coarse shape in a few matrix products, which swaps take long to do when n is large.
"""

import numpy as np

from roomswap.basics.arrays import Array, largest
from roomswap.engine.supervisor import Supervisor
from roomswap.model.model import Model
from roomswap.model.ways import ways

_STEPS = 70
_SHARPNESS = (1.0, 10.0)
# The sharpening speeds up if need be, so that the guess takes at most this share of a search's time.
_TIME_SHARE = 0.5


def _doubly_stochastic(scores: Array) -> Array:
    scores -= scores.max(1, keepdims=True)
    scores -= scores.max(0)
    blurred: Array = np.exp(np.maximum(scores, -25))
    columns: Array = np.ones(len(scores), np.float32)
    for _ in range(10):
        rows = 1 / (blurred @ columns)
        columns = 1 / (rows @ blurred)
    scores += np.log(columns)
    blurred *= rows[:, None]
    blurred *= columns
    return blurred


def _sharp(blurred: Array) -> Array:
    """Round a blurred layout to a real one. The departments with the clearest preference choose first."""
    places, taken = np.zeros(len(blurred), np.int64), np.zeros(len(blurred), np.float32)
    for i in np.argsort(-blurred.max(1), kind="stable"):
        places[i] = (blurred[i] - taken).argmax()
        taken[places[i]] = np.inf
    return places


def guess(model: Model, rng: np.random.Generator, supervisor: Supervisor) -> Array | None:
    """Guess a layout's places, empty rooms included. None if the search was stopped or moves are capped."""
    rules, (flow, distance, placement) = model.rules, model.terms
    if rules.cap is not None:
        return None
    barred = rules.strain() > 0
    scales = largest(flow) or 1.0, largest(distance) or 1.0
    A = ((flow - flow.mean()) / scales[0]).astype(np.float32)
    B = ((distance - distance.mean()) / scales[1]).astype(np.float32)
    L = 0 if placement is None else np.clip(placement / scales[0] / scales[1], -1e15, 1e15).astype(np.float32)
    terms = ways(A, B)
    scores = rng.standard_normal(A.shape, np.float32) / 10
    for step in range(_STEPS + 1):
        if supervisor.halted.is_set():
            return None
        scores[barred] = -1e4
        blurred = _doubly_stochastic(scores)
        if (done := max(step / _STEPS, supervisor.time_share() / _TIME_SHARE)) >= 1:
            break
        slope = np.asarray(sum(X @ blurred @ Y.T for X, Y in terms) + L)
        slope -= slope.mean(0)
        slope -= slope.mean(1, keepdims=True)
        sharpness = _SHARPNESS[0] * (_SHARPNESS[1] / _SHARPNESS[0]) ** done
        scores = (scores - slope * (sharpness / max(float(slope.std()), 1e-20))) / 2
    return model.places_of(model.beginning(model.layout_of(_sharp(blurred))))
