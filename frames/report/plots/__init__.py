"""Plots of a result or a section, drawn with matplotlib."""
