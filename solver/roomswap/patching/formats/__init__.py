"""For each format of file, making a patch in its bytes. These know nothing of departments."""
