"""Turns a table of cells into a reading, which gives every row and column one role.

This package knows nothing of `Problem`. `matrix` and `lists` find the roles, then take the values by those
roles alone. A function that weighs evidence has in its docstring a small table that it catches, headed by the
flag that the table is given with.

How each thing is recognised:

- A matrix's names: A row whose cells are repeated down a column, wherever that row and column are
- Names that are numbers: A corner unlike the diagonal, more digits than the numbers inside, or being
  impossible as distances
- A typo in one header: An unmatched row and column whose names are one letter or accent apart and at the
  same place among the names. They are read as one name, with a warning.
- Names that differ only in case: Trips from one to the other, or a row and a column for each. Otherwise
  `Lab` and `lab` are one.
- Totals, subtotals, averages, largest and smallest: A row or column that equals that summary of the others,
  or of its group. The odds against chance must be 100 to 1. A value that is k times the numbers' greatest
  common divisor gives odds of k to 1, but a largest or smallest value gives 4 to 1 at most. In doubt, totals
  and averages are left out, largest and smallest values stay in, and there is a warning.
- Codes: Running numbers beside the names, or one number for each name. Elsewhere, running numbers are left
  out with a warning.
- From and to: Two columns that name the same things. The left one is from, unless a heading says otherwise.
- Ratings: Letters that outnumber all else between the names. A stray letter among numbers is refused,
  and so is a chart whose only letter is X.
- Stops: Headings that differ only in a number, or columns that share names
- One operation to a row: Rows in groups, whose numbers start again in each
- An area: The product of two other columns
- Departments and rooms: Cells that name known ones
- A header: Words over numbers. In a table of words alone, a row whose words are not repeated, with a warning.
- A title or a note that is shaped like an entry: It is first or last, and no other entry has its names. It
  stays in, with a warning, unless it lacks the amount that all others have.
- Padding in routes: Zeros that occur only at the ends of routes, where some route ends in two.
  There is a warning.
- A title over a plan in cells: A name alone above or below the drawing, with more words than any room's.
  There is a warning.
- A caption in a plan: A first line that speaks of a floor or a plan and is unlike the rest, or all from a
  line `Legend` on. There is a warning.
- A second table: After an empty row, a new header, or rows of numbers of another shape. If the header is
  the same, you must choose.
- A table given as the wrong input: The same names across and down make a matrix. A name of its own in each
  row makes rooms. More words after from and to make routes.

A name that is on only one edge of a matrix stays in, with a warning, since it may be a source or a sink. Any
column in a list of departments might be a rule, so an unused column gets a warning unless it holds notes.
"""
