"""The load models of the design codes."""
