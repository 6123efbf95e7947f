"""The values that an analysis gives. `json` writes and reads them."""
