"""Reading and writing the state of a live model, without an analysis."""

from dataclasses import dataclass

import numpy as np

from adapters.opensees.load_patterns import factors_at
from adapters.opensees.openseespy_access import ops, update_elements
from adapters.opensees.supports_and_ties import node_values
from stiffness.inputs.arrays import Array

_NUDGE = 1e-11
"""Of the model's size."""


@dataclass(frozen=True, eq=False)
class State:
    tags: tuple[int, ...]
    displacements: Array
    """(nodes, 6)."""
    time: float

    @classmethod
    def read(cls) -> "State":
        tags = tuple(sorted(ops.getNodeTags()))
        return cls(tags, node_values(ops.nodeDisp, tags), float(ops.getTime()))

    @property
    def analysed(self) -> bool:
        return bool(self.time or self.displacements.any())

    @property
    def time_to_solve(self) -> float:
        """The time of the user's last analysis; 1 if there was none, or `loadConst` set it back to 0."""
        return self.time or 1.0

    def write(self) -> None:
        """Put the nodes here, and give the elements and reactions that go with it. The clock is not moved.

        The elements' history is not committed, so writing an earlier state undoes it.
        """
        assert update_elements is not None
        factors_at(self.time, ())
        for tag, values in zip(self.tags, self.displacements.tolist(), strict=True):
            for dof, value in enumerate(values[: len(ops.nodeDisp(tag))], 1):
                ops.setNodeDisp(tag, dof, value, "-commit")

        # A force-based element looks at its nodes only if they have moved since they were last set.
        size = np.ptp([ops.nodeCoord(tag) for tag in self.tags], axis=0).max()
        along = self.displacements[:, 0]
        nudged = along + _NUDGE * size * np.random.default_rng(0).random(len(along))
        for positions in (nudged, along):
            for tag, value in zip(self.tags, positions.tolist(), strict=True):
                ops.setNodeDisp(tag, 1, value)
            update_elements()
        for tag, value in zip(self.tags, along.tolist(), strict=True):
            ops.setNodeDisp(tag, 1, value, "-commit")
        factors_at(self.time, ())
