"""Grillages made from a short description of a floor or a deck, with their weights and loads."""
