"""Reading and writing files: one module to a format."""
