"""Reading and writing the displacements of a live model, without an analysis."""

from dataclasses import dataclass

import numpy as np

from adapters.opensees.load_patterns import apply_loads_at
from adapters.opensees.openseespy_access import ops, update_elements
from adapters.opensees.supports_and_ties import node_values
from stiffness.inputs.arrays import Array

_NUDGE_SHARE = 1e-11
"""A movement that makes an element notice its nodes, as a share of the model's size."""


@dataclass(frozen=True, eq=False)
class DisplacedState:
    """The displacements of every node of a model, and the time on its clock."""

    tags: tuple[int, ...]
    displacements: Array
    """(nodes, 6), in the order of `tags` and in the model's units."""
    time: float

    @classmethod
    def read(cls) -> "DisplacedState":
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
        """Give the model these displacements, and the forces that go with them. The clock is not moved.

        The elements' history is not committed, so writing an earlier state undoes it.
        """
        assert update_elements is not None
        apply_loads_at(self.time, ())
        for tag, values in zip(self.tags, self.displacements.tolist(), strict=True):
            for dof, value in enumerate(values[: len(ops.nodeDisp(tag))], 1):
                ops.setNodeDisp(tag, dof, value, "-commit")

        # A force-based element looks at its nodes only if they have moved since they were last set.
        size = np.ptp([ops.nodeCoord(tag) for tag in self.tags], axis=0).max()
        along_x = self.displacements[:, 0]
        nudged = along_x + _NUDGE_SHARE * size * np.random.default_rng(0).random(len(along_x))
        for positions in (nudged, along_x):
            for tag, value in zip(self.tags, positions.tolist(), strict=True):
                ops.setNodeDisp(tag, 1, value)
            update_elements()
        for tag, value in zip(self.tags, along_x.tolist(), strict=True):
            ops.setNodeDisp(tag, 1, value, "-commit")
        apply_loads_at(self.time, ())
