"""The search of large buildings, which never holds more of a gain table than one window of it."""
