"""Marking a student's answers in the lesson."""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arithmetic import evaluate
from roomswap.views import marks, sentences
from roomswap.views.lesson.present import Present
from roomswap.views.lesson.sheet import Cell, Sheet


class Verdict(NamedTuple):
    """The marking of one answer. `lines` has the arithmetic to show with it."""

    is_right: bool
    words: str
    lines: list[str]


def _tolerance(present: Present, value: float) -> float:
    """How far a student's answer may be from `value`.

    With whole numbers it must be exact. If the inputs are shown exactly, it may be off by its own rounding.
    If they are shown rounded, it may be a little further off.
    """
    tables, last_digit = present.tables, 10.0**-present.decimals
    if tables.gains.dtype != np.float64:
        return 0
    are_shown_exactly = all(
        table is None or np.allclose(table, table.round(present.decimals // 2), rtol=1e-12, atol=0)
        for table in (tables.A, tables.S, tables.L)
    )
    return 0.51 * last_digit if are_shown_exactly else max(2.01 * last_digit, 0.01 * abs(value))


def of_number(present: Present, sheet: Sheet, cell: Cell, typed: str) -> Verdict:
    """Mark a number that was typed for a cell. Raises InputError if it is not a number."""
    value, arithmetic = sheet.value(*cell), sheet.arithmetic(*cell)
    is_right = abs(evaluate(typed.replace("x", "*")) - value) <= _tolerance(present, value)
    words = "Right" if is_right else f"Not {typed.strip()}"
    return Verdict(
        is_right, f"{words}: it is {present.number(value)}.", [arithmetic.text, *arithmetic.remarks]
    )


def of_pair(present: Present, picked: Cell | None) -> Verdict:
    """Mark a student's choice of swap. A `picked` of None is the answer that no swap saves anything."""
    stepper, gains = present.stepper, present.triangle("gain")
    best = stepper.best()
    pairs = dict.fromkeys(filter(None, [picked, best and best[:2]]))
    lines = [gains.arithmetic(*pair).text for pair in pairs]
    if best is None:
        words = "no allowed swap has a gain above 0, so the method stops."
        return Verdict(picked is None, f"{'No' if picked else 'Right'}: {words}", lines)
    offer, mark = sentences.offer(stepper, *best[:2]), marks.of(stepper, *picked) if picked else ""
    if mark == marks.BEST:
        return Verdict(True, f"Right: {offer}.", lines)
    if mark == marks.TIE:
        return Verdict(True, f"Right: none saves more. In a tie the first is taken: {offer}.", lines)
    if picked and (objection := stepper.objection(*picked)):
        return Verdict(False, f"Not allowed: {objection}. The best is to {offer}.", lines)
    return Verdict(False, f"No: the largest gain is taken, so {offer}.", lines)
