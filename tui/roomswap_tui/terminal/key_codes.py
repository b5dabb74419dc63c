"""From a terminal's code for a key to the key that the app sees.

Textual takes a code that it does not know for typed text, whose digits would land in a cell. Here such a
code is no key at all, and neither is Shift or Caps Lock by itself.
"""

import re

from textual._ansi_sequences import ANSI_SEQUENCES_KEYS
from textual._keyboard_protocol import FUNCTIONAL_KEYS
from textual.events import Key
from textual.keys import _character_to_key

# What Option or Alt sends with these keys, and the name under which Textual's text boxes know each.
WORD_KEYS = {
    "\x1bb": "ctrl+left",
    "\x1bf": "ctrl+right",
    "\x1bd": "alt+delete",
    "\x1b\x7f": "ctrl+w",
    "\x1b\x08": "ctrl+w",
}
# Keys that only some terminals tell apart. Each maps to one name, so that it acts the same everywhere.
_SAME_AS = {
    **dict.fromkeys(["alt+b", "alt+left"], "ctrl+left"),
    **dict.fromkeys(["alt+f", "alt+right"], "ctrl+right"),
    **dict.fromkeys(["alt+d", "ctrl+delete"], "alt+delete"),
    **dict.fromkeys(["alt+backspace", "ctrl+backspace"], "ctrl+w"),
    **dict.fromkeys(["shift+backspace", "ctrl+h"], "backspace"),
    **dict.fromkeys(["ctrl+enter", "ctrl+j", "ctrl+m"], "enter"),
    "alt+shift+left": "ctrl+shift+left",
    "alt+shift+right": "ctrl+shift+right",
    "ctrl+i": "tab",
    "ctrl+left_square_bracket": "escape",
}

# The form that xterm gives to keys with modifiers, as kitty's keyboard protocol extends it.
_NUMBERED = re.compile(
    r"\x1b\[(?P<number>\d{0,7})(?::(?P<shifted>\d{0,7})(?::(?P<latin>\d{0,7}))?)?"
    r"(?:;(?P<modifiers>\d{0,3})(?::(?P<event>\d))?(?:;(?P<text>\d{1,7}(?::\d{1,7})*)?)?)?"
    r"(?P<final>[u~ABCDFHPQS])"
)
_XTERM_OTHER_KEY = re.compile(r"\x1b\[27;(\d+);(\d+)~")
_MODIFIER_BITS = {"alt": 2, "ctrl": 4, "hyper": 16, "meta": 32, "shift": 1, "super": 8}
_CAPS_LOCK_BIT = 64
_RELEASED = "3"
_MODIFIER_AND_LOCK_KEYS = {*range(57358, 57361), *range(57441, 57455)}
_KEYPAD = {**dict(enumerate("0123456789./*-+", 57399)), 57415: "=", 57416: ","}


def _typed(text: str) -> list[Key]:
    return [Key(_character_to_key(character), character) for character in text]


def _named(name: str) -> list[Key]:
    return [Key(_SAME_AS.get(name, name), None)]


def _character(number: str | int | None) -> str:
    """The printable character with this code, or nothing."""
    code = int(number or 0)
    return chr(code) if code < 0x110000 and chr(code).isprintable() else ""


def _numbered(code: re.Match[str]) -> list[Key]:
    number, bits = int(code["number"] or 1), int(code["modifiers"] or 1) - 1
    if code["event"] == _RELEASED or number in _MODIFIER_AND_LOCK_KEYS:
        return []
    held = [name for name, bit in _MODIFIER_BITS.items() if bits & bit]
    plain = _KEYPAD.get(number) or _character(number) if code["final"] == "u" else ""
    text = "".join(map(_character, (code["text"] or "").split(":")))
    is_shortcut = bool(set(held) - {"shift"})
    # Option and AltGr may come with a text of their own, such as ß or @.
    if text and not (is_shortcut and text.lower() == plain):
        return _typed(text)
    if plain and not is_shortcut:
        if "shift" in held and number not in _KEYPAD and not plain.isalpha() and plain != " ":
            # Only the terminal knows what Shift makes of a digit or a sign.
            return _typed(_character(code["shifted"]))
        return _typed(plain.upper() if "shift" in held or bits & _CAPS_LOCK_BIT else plain)
    if plain:
        return _named("+".join([*held, _character_to_key(_character(code["latin"]) or plain)]))
    name = FUNCTIONAL_KEYS.get(f"{number}{code['final']}")
    return _named("+".join([*held, name])) if name else []


def keys_of(code: str) -> list[Key]:
    """The keys for one character or one whole escape code."""
    if code in WORD_KEYS:
        return _named(WORD_KEYS[code])
    if numbered := _NUMBERED.fullmatch(_XTERM_OTHER_KEY.sub("\x1b[\\2;\\1u", code)):
        return _numbered(numbered)
    # Enter, typed before the app had set the terminal's modes, comes as a line feed.
    known = ANSI_SEQUENCES_KEYS.get(code.replace("\n", "\r"))
    if isinstance(known, tuple) and code != " ":
        return _named(known[0].value) if len(known) == 1 else []
    if isinstance(known, str):
        return _typed(known)
    return _typed(code) if len(code) == 1 else []
