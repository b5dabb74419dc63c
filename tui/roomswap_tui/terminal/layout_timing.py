"""Make Textual do a pending layout at once.

Textual lays out on a timer, so in a burst of input a key or click could reach a pane that has no size yet.
"""

# ruff: noqa: SLF001

from textual.screen import Screen
from textual.widget import Widget


def hasten_layout(screen: Screen[object]) -> bool:
    """Advance a pending layout by one step. False if nothing advanced, or Textual lacks the private names."""
    if not all(hasattr(screen, name) for name in ("_layout_required", "_check_refresh", "_on_timer_update")):
        return False
    if unannounced := [widget for widget in screen.walk_children(Widget) if widget._layout_required]:
        for widget in unannounced:
            widget._check_refresh()
        return not any(widget._layout_required for widget in unannounced)
    if screen._layout_required:
        screen._on_timer_update()
        return not screen._layout_required
    return False
