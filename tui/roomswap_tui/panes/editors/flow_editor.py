"""What the table and the list of flows share: ratings are typed as letters."""

from roomswap.basics import ratings
from roomswap_tui.panes.editors.editor import Editor
from roomswap_tui.widgets.grid import MOVES, TAB_KEYS
from roomswap_tui.widgets.messages import HintsChanged
from roomswap_tui.widgets.view import Hint


class FlowEditor(Editor):
    """An editor of flows, which also takes the ratings A, E, I, O, U and X.

    Most of these letters are commands. But just after a rating is typed, any of them begins the next rating.
    """

    _is_rating = False

    @property
    def _first_letters(self) -> str:
        """The letters that always begin a rating, since they are not commands.

        A small a counts only if the draft has ratings already. Among numbers it is more likely a slip.
        """
        return "AIa" if self.session.draft.has_ratings else "AI"

    def starts_entry(self, character: str) -> bool:
        is_rating = ratings.is_letter(character) if self._is_rating else character in self._first_letters
        return is_rating or super().starts_entry(character)

    @property
    def takes_letters(self) -> bool:
        return self._is_rating or super().takes_letters

    def hints(self) -> list[Hint]:
        if self._is_rating and not self.holds_letters and not self.mark:
            return [Hint("Rate", own_key="A E I O U X"), Hint("Back to commands", own_key="Esc")]
        return super().hints()

    def finish(self) -> bool:
        typed = self.entry.text.strip() if self.entry else None
        done = super().finish()
        if typed is not None:
            self._is_rating = done and ratings.is_letter(typed) and not self.holds_letters
        return done

    def _stop_rating(self) -> None:
        self._is_rating = False
        self.post_message(HintsChanged())

    def press(self, key: str, character: str | None) -> bool:
        goes_on = key in ("enter", "delete", "backspace", *TAB_KEYS) or key.removeprefix("shift+") in MOVES
        if self._is_rating and not self.entry and not goes_on and not self.starts_entry(character or " "):
            self._stop_rating()
            if key == "escape" and not self.mark and not self.holds_letters:
                return True
        return super().press(key, character)

    def on_blur(self) -> None:
        self.finish()
        self._is_rating = False

    def reset(self) -> None:
        self._is_rating = False
        super().reset()
