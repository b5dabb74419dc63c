"""The panes, each one view of the session. A pane posts messages, and knows nothing of the screen."""
