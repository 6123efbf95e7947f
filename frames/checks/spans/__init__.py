"""Finding the spans of a structure, and measuring deflection from their supports."""
