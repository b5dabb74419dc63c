"""Applying a patch to a file's bytes, one module to a format. These modules know nothing of departments."""
