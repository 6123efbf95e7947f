"""Cracking a model that is live in OpenSeesPy. `ops` is OpenSeesPy, loaded even with no system BLAS."""

from adapters.opensees.attachment import attach
from adapters.opensees.openseespy_access import ops

__all__ = ["attach", "ops"]
