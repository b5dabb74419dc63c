"""Turning an edit into a patch, for each form of table. These modules know nothing of bytes."""
