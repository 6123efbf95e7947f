"""The generator of a floor's grillage."""
