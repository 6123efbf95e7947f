"""A model that lives in another program, as the loop sees it."""
