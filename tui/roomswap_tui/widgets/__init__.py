"""Building blocks for panes: a canvas, grids, a cell editor and styles. None of them knows about rooms."""
