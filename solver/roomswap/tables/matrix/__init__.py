"""Tables with a row and a column for each name. `roles` calls the other modules in order."""
