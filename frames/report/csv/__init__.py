"""The CSV tables of a result."""
