"""From a table of cells to a reading of it: one role for every row and column. It knows no problem.

`matrix` and `lists` find the roles, and take the values from those alone. A function that weighs evidence has
in its docstring a small table that it catches, after the flag that the table is given with.
"""
