"""Saving edits back into the files that they came from, with every other byte left as it is."""
