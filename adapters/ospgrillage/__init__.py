"""Cracking an ospgrillage deck. Import this before ospgrillage where OpenSeesPy finds no system BLAS."""

from adapters.ospgrillage.attachment import attach

__all__ = ["attach"]
