"""Tables with one entry to a row. `entries` and `columns` serve all, and each kind of list has its module."""
