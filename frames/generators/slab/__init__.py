"""The slab of a floor or a deck, and its division into strips and flanges."""
