"""The units and the vertical axis of a user's model, and its nodes' results in SI with z up."""

from dataclasses import dataclass

import numpy as np

from frames.solvers.live import LiveNodes
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.errors import InputError, shown, unknown
from stiffness.inputs.units import Units

_ROTATION_BY_UP_AXIS = {"z": np.eye(3), "y": np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]])}


@dataclass(frozen=True, eq=False)
class ModelAxes:
    """The units and global axes in which a user has built a model."""

    units: Units
    rotation: Array
    """(3, 3): the results' x, y and z as rows, in the user's axes. Both sets are right-handed."""

    @classmethod
    def of(cls, units: Units, up: str) -> "ModelAxes":
        """Check and read the `units` and the `up` that the user gave to `attach`."""
        if not isinstance(units, Units):
            cause = f'expected Units, as in Units(length="m", force="kN"), not {shown(units)}'
            raise InputError(cause, "units")
        rotation = _ROTATION_BY_UP_AXIS.get(str(up).strip().lower())
        if rotation is None:
            raise unknown("vertical axis", up, _ROTATION_BY_UP_AXIS, "up")
        return cls(units, rotation)

    @property
    def up(self) -> Array:
        """The vertical, as a unit vector in the user's axes."""
        return np.asarray(self.rotation[2])

    @property
    def out_of_plane(self) -> Mask:
        """Which of a node's six degrees of freedom a grillage has."""
        return np.concatenate([self.up != 0, self.up == 0])

    def live_nodes(
        self, displacements: Array, reactions: Array, load: Array, imbalance: float, rows: Indices
    ) -> LiveNodes:
        """The results at the layout's nodes, in SI with z up, from those in the user's units and axes.

        Args:
            displacements: (nodes, 6), for the whole model.
            reactions: (nodes, 6), for the whole model.
            load: (3,): the sum of all the applied forces.
            imbalance: The share of the load that the reactions miss.
            rows: The rows of the layout's nodes among the model's.
        """
        metre, newton = self.units.si(length=1), self.units.si(force=1)
        totals = newton * np.array([-load, reactions[:, :3].sum(axis=0)])
        total_load, total_reaction = (totals @ self.up).tolist()
        return LiveNodes(
            displacements=self._grillage_components(displacements[rows]) * [metre, 1, 1],
            reactions=self._grillage_components(reactions[rows]) * [1, metre, metre] * newton,
            imbalance=imbalance,
            total_load=total_load,
            total_reaction=total_reaction,
        )

    def _grillage_components(self, values: Array) -> Array:
        """(nodes, 3): the components of (nodes, 6) values along the results' z, and about their x and y."""
        return np.column_stack([values[:, :3] @ self.up, values[:, 3:] @ self.rotation[:2].T])
