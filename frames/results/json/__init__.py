"""Writing and reading the result JSON."""
