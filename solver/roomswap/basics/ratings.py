"""Closeness ratings: letters that stand for flows, from A, absolutely necessary, to X, undesirable."""

import re
from collections.abc import Mapping

from roomswap.basics.arithmetic import evaluate, spell
from roomswap.basics.cells import Cell
from roomswap.basics.names import quoted
from roomswap.errors import InputError

Scale = Mapping[str, float]
USUAL: Scale = {"A": 4, "E": 3, "I": 2, "O": 1, "U": 0, "X": -1}
MEANINGS = {
    "A": "absolutely necessary",
    "E": "especially important",
    "I": "important",
    "O": "ordinary",
    "U": "unimportant",
    "X": "undesirable",
}
LETTERS = "A, E, I, O, U or X"


def is_letter(text: str) -> bool:
    return text.isascii() and text.upper() in USUAL


def flow_cell(text: str) -> Cell:
    """A typed flow: a number, an expression or a rating on the usual scale."""
    if is_letter(letter := text.strip().removeprefix("=").strip()):
        return Cell(letter.upper(), USUAL[letter.upper()])
    if len(letter) == 1 and letter.isalpha():
        raise InputError(f"{quoted(text)} is not a number, nor one of the ratings {LETTERS}.")
    return Cell.typed(text)


def scale_of(text: str) -> Scale:
    """Parse a scale such as A=10,X=-5. Letters that are not named keep their usual values."""
    named: dict[str, float] = {}
    for entry in re.split(r"[,;\s]+(?=[^\W\d]+\s*[=:])", text.strip(" ,;")) if text.strip() else ():
        found = re.fullmatch(r"(\w)\s*[=:]\s*(.+)", entry)
        if not found or not is_letter(found[1]):
            raise InputError(
                f"{quoted(entry)} gives no value to {LETTERS}. Write the scale as {in_words(USUAL)}."
            )
        if found[1].upper() in named:
            raise InputError(f"{found[1].upper()} is given twice. Keep one.")
        named[found[1].upper()] = evaluate(found[2])
    return {**USUAL, **named}


def in_words(scale: Scale) -> str:
    return ",".join(f"{letter}={spell(value)}" for letter, value in scale.items())
