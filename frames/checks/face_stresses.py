"""The tension in the faces of prestressed members, taken as uncracked."""

from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array


@dataclass(frozen=True, eq=False)
class FaceStresses:
    """At the stations that results list, in Pa, tension positive. Rows are the bottom and the top face."""

    unloaded: Array
    """Where `moment` is zero."""
    per_moment: Array
    precompression: Array
    """(stations,): P/A; zero where no tendon passes through concrete."""

    def tension(self, *moments: Array) -> Array:
        """The largest in each face, under any of these moments at the stations."""
        return np.asarray(np.max([self.unloaded + self.per_moment * one for one in moments], axis=0))
