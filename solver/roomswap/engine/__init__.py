"""The compiled search and proof. Importing any module here imports numba."""
