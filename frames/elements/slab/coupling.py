"""The part of the tangent that joins a slab strip to those that cross it. No solver takes it."""

from dataclasses import dataclass

import numpy as np

from frames.elements.slab.crossings import Crossings
from stiffness.inputs.arrays import Array


@dataclass(frozen=True, eq=False)
class SlabCoupling:
    crossings: Crossings
    forces: Array
    """(3, elements): the basic forces from which the crossing strips' moments were taken."""
    flexibility: Array
    """(3, 2, elements): deformations for a unit of crossing moment per unit width, at either end."""

    def response(self, change: Array) -> Array:
        """The change of the deformations under a (..., 3, elements) change of the basic forces."""
        across = self.crossings.across(change[..., :2, :])
        return np.asarray(np.einsum("ije,...je->...ie", self.flexibility, across))
