"""Saving edits back into the files that they came from, with every other byte left as it is.

    two drafts ─► Edit ─► Patch ─► bytes ─► read again ─► written

- `open_tables`, `places`: What is kept of each table: its bytes, the draft that it gave, and where its
  cells stand
- `contents`: What a kind of table holds of a draft, and how that has changed. Names go by their ids in the
  draft.
- `tables/`, `patch`: For each form of table, the cells to write and the rows and columns to add, drop or
  move
- `formats/`: For each format, the bytes that this takes
- `reading_back`, `large_tables`: The check that the new bytes give the draft's table
- `files`, `copies`, `saving_back`: All that for one file, a plain copy where it fails, and every file of a
  save
- `not_held`: The changes that no open table holds

A patch need not foresee every quirk, since one that reads back wrongly is refused. A new kind of input
needs an entry in `contents` and in `not_held`.
"""
