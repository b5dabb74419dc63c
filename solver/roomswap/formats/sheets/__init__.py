"""From text and workbooks to tables of cells that know their places. `tables` then gives them roles."""
