"""For each form of table, the patch that an edit needs. These know nothing of bytes."""
