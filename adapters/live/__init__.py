"""What the adapters of live models share. It imports neither OpenSeesPy nor Pynite."""
