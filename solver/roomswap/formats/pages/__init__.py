"""Writers of a document's headings, text and tables: one module to a format."""
