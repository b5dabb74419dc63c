"""From the files that a user names to a draft, and from a result to files. It all begins in `load`.

    file ─► Table ─► Reading ─► Draft
              ▲         │
              └─────────┘  patching/: an edit goes back to the cell that its number came from

- `inputs`: The files and flags that the user named
- `load`: Opens them, and gives a draft or a problem
- `chosen_tables`: Which table of which file gives each input
- `into_draft`: Reads the chosen tables in order
- `readers`: For each kind of input, what its table does to a draft
- `flag_edits`: What the flags that name no file do to a draft
- `advice`: Tries each fix before it is offered, and guesses what an unnamed table holds
- `preview`, `explain_reading`, `report_sources`: The state behind the app's preview, what `roomswap read`
  prints, and what a report says of its files

To add an input:

1. Add an `InputKind` to `KINDS`. That gives it a flag, a keyword of `load`, an entry in Import, and the
  names of the sheets that announce it. List any new roles of its columns in `COLUMN_ROLES`. A new kind
  `needs_its_flag`, since earlier releases passed over its sheets.
2. Add its reader to `READERS`: a function from a draft and a `Reading` to a new draft. For a matrix or a
  from-to list it calls `charts`, and for another list `entries.find`. It sets the reading's `headline`.
3. Name it in the docstring of `load` and in the manual. Tests fail until you do.

A `Note` has a level, a location, a text, its fixes and its kind of input, and what a reading found is in
fields such as `is_one_way`. No code parses a note's text. `tests/solver/tables/test_laws.py` holds the
five laws of the manual as properties. Each table in a docstring is a test too: it must be read differently
once its function is switched off. In code, an input has a "kind", and a row or a column has a "role".
"""
