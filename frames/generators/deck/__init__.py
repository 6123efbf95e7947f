"""The generator of a bridge deck's grillage."""
