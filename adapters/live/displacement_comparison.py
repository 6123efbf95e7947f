"""Comparing the displacements of the user's own analysis with those of crackgrid's uncracked solve."""

from collections.abc import Sequence

import numpy as np

from adapters.live.model_axes import ModelAxes
from stiffness.inputs.arrays import Array
from stiffness.inputs.notices import Notice, notice_of

_TOLERATED_SHARE = 0.005
"""The difference that is accepted, as a share of the largest displacement."""
_AT_REST_M_OR_RAD = 1e-12
"""A smaller displacement is none. An analysis that takes the whole load off again leaves round-off."""


def displacement_mismatch(
    node_names: Sequence[str], users: Array, ours: Array, axes: ModelAxes, causes: str
) -> list[Notice]:
    """A warning if the translations of two solves differ, or else if their rotations do.

    Args:
        node_names: The name of each node.
        users: (nodes, 6): the displacements of the user's analysis, in the model's units.
        ours: (nodes, 6): the displacements of crackgrid's solve, in the model's units.
        axes: The model's units and axes.
        causes: What the user should look for.
    """
    metre = axes.units.si(length=1)
    round_off = 1e-9 * max(np.abs(users).max(), np.abs(ours).max())
    for dofs, unit, unit_in_si in ((slice(0, 3), axes.units.length, metre), (slice(3, 6), "rad", 1.0)):
        user_values, our_values = users[:, dofs], ours[:, dofs]
        gaps = np.abs(user_values - our_values)
        largest = max(np.abs(user_values).max(), np.abs(our_values).max())
        tolerance = max(_TOLERATED_SHARE * largest, round_off, _AT_REST_M_OR_RAD / unit_in_si)
        if gaps.max() > tolerance:
            node, axis = np.unravel_index(gaps.argmax(), gaps.shape)
            direction = f"{'about' if unit == 'rad' else 'along'} {'XYZ'[axis]}"
            text = (
                f"node {node_names[int(node)]}: your analysis moved it by {user_values[node, axis]:.4g} "
                f"{unit} {direction}, but the same uncracked model, solved from rest, by "
                f"{our_values[node, axis]:.4g}: {gaps.max() / largest:.1%} of the largest movement. "
                f"The cracked result follows the second; {causes}"
            )
            return [notice_of("differs-from-own-analysis", text)]
    return []
