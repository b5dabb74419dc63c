"""Open floors and rows, on which each department is one rectangle. All their mathematics is here."""
