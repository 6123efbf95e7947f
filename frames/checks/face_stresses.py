"""The tension in the faces of prestressed members, taken as uncracked."""

from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array


@dataclass(frozen=True, eq=False)
class FaceStresses:
    """The stress in each face as a linear function of the moment, with tension positive.

    The arrays cover the stations that results list. Their two rows are the bottom and the top face.
    """

    unloaded: Array
    """The stress where the moment is zero, Pa."""
    per_moment: Array
    """The stress that a unit moment adds, Pa/(N m)."""
    precompression: Array
    """P/A in Pa, of shape (stations,); zero where no tendon passes through concrete."""

    def tension(self, *moments: Array) -> Array:
        """The largest stress in each face under any of these moments at the stations, Pa."""
        stresses = [self.unloaded + self.per_moment * moment for moment in moments]
        return np.asarray(np.max(stresses, axis=0))
