"""Where traffic stands on a deck: stepped vehicles, and the worst placements of load models."""
