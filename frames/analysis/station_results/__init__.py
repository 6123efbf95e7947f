"""The values that a result shows at the stations of its members."""
