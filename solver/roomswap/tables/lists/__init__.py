"""Tables with one entry to a row. Each kind of list has a module, and all use `entries` and `columns`."""
