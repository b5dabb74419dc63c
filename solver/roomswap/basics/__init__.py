"""Names, numbers, arrays, limits and the disk. All else builds on these modules, which use no Problem."""
