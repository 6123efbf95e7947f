"""The HTML report: one file, drawn as inline SVG, for the screen and for print."""
