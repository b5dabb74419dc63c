"""From a table of cells to a reading of it: one role for every row and column. It knows no problem.

`matrix` and `lists` find the roles, and take the values from those alone. A function that weighs evidence has
in its docstring a small table that it catches, after the flag that the table is given with.

What each thing is known by:

- A matrix's names: A row whose cells come again down a column, wherever the two stand
- Names that are numbers: A corner unlike the diagonal, more digits than the numbers inside, or being
  impossible as distances
- A slip in one header: A row and a column without partners, one letter or accent apart and at the same
  place among the names. They are joined, with a warning.
- Names that differ only in case: Trips from one to the other, or a row and a column for each. Otherwise
  `Lab` and `lab` are one.
- Totals, subtotals, averages, largest and smallest: Equal to that of the other rows or columns, or of their
  group. The odds against chance must be 100 to 1, where a value of k steps counts as one case in k, and a
  largest or smallest as one in 4 at most. In doubt, totals and averages go and the others stay, with a
  warning.
- Codes: Running numbers beside the names, or one number for each name. Elsewhere, running numbers are left
  out with a warning.
- From and to: Two columns that name the same things. The left one is from, unless a heading says otherwise.
- Ratings: Letters that outnumber all else between the names. A stray one among numbers is refused, and so
  are crosses alone.
- Stops: Headings that differ only in a number, or columns that share names
- One operation to a row: Rows in groups, whose numbers start again in each
- An area: The product of two other columns
- Departments and rooms: Cells that name known ones
- A header: Words over numbers. Among words alone, words that do not come again, with a warning.
- A title or a note that is shaped like an entry: It is first or last, and no other entry has its names. It
  stays in, with a warning, unless it lacks the amount that all others have.
- Padding in routes: Zeros that only end routes, two in a row. There is a warning.
- A title over a plan in cells: A name alone above or below the drawing, with more words than any room's.
  There is a warning.
- A caption in a plan: A first line that speaks of a floor or a plan and is unlike the rest, or all from a
  line `Legend` on. There is a warning.
- A second table: After an empty row, a new header, or rows of numbers of another shape. If the header is
  the same, you must choose.
- A table given as the wrong input: The same names across and down make a matrix. A name of its own in each
  row makes rooms. More words after from and to make routes.

A name on one edge only stays in, with a warning, since a source or a sink looks just so. Any column in a
list of departments might be a rule, so all but notes get a warning if they are not used.
"""
