"""The search with a whole gain table: a population of layouts, each improved by tabu search."""
