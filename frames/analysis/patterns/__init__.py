"""Patterned loads: dividing a structure and its loads by span or bay, and solving each pattern."""
