"""Slab strips that cross each other, and crack together as a plate."""
