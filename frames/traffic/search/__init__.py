"""The search for the worst placement of a load model."""
