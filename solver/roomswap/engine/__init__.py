"""The search and the proof, with their threads and their clock.

Whatever imports `compiling` or `vectors` brings numba with it, and is imported only under `loading()`.
"""
