"""Saving edits back into the files that they came from, with every other byte left as it is.

    two drafts ─► Edit ─► Patch ─► bytes ─► read again ─► written

- `open_tables`, `places`: What is kept of each table: its bytes, the draft that it gave, and where its
  cells stand
- `contents`: Which part of a draft each kind of table holds, and how that part has changed. Departments
  and rooms are matched by their ids in the draft.
- `tables/`, `patch`: For each form of table, the cells to write and the rows and columns to add, drop or
  move
- `formats/`: For each file format, how a patch is applied to the bytes
- `reading_back`, `large_tables`: The check that the new bytes give the draft's table
- `files`: All these steps for one file
- `copies`: A plain copy of a table whose file cannot be patched
- `saving_back`: The changes to all the files of one save
- `not_held`: The changes that no open table holds

A patch need not foresee every quirk, since one that reads back wrongly is refused. A new kind of input
needs an entry in `contents` and in `not_held`.
"""
