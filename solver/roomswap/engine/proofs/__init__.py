"""Branch and bound. A tree turns open frames into more of them, and the frontier keeps those that wait."""
