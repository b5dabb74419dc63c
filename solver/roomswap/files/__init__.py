"""From the files that a user names to a draft, and from a result to files. It all begins in `load`."""
