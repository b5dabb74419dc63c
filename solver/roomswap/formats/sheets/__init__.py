"""From text and workbooks to tables of cells that know their places. Nothing here asks what a cell means."""
