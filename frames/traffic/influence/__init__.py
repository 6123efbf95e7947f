"""Influence surfaces, and the effects of wheels that are read from them."""
