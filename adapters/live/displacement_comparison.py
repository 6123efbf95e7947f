"""Comparing crackgrid's uncracked solve of a model with its user's."""

from collections.abc import Sequence

import numpy as np

from adapters.live.frame_to_layout import Axes
from stiffness.inputs.arrays import Array
from stiffness.inputs.notices import Notice, notice_of

_SAME = 0.005
"""Of the largest displacement."""
_AT_REST = 1e-12
"""In m or rad. An analysis that takes the whole load off again leaves round-off, and not 0."""


def difference(names: Sequence[str], theirs: Array, ours: Array, axes: Axes, causes: str) -> list[Notice]:
    """A warning if two solves differ.

    Args:
        names: Of the nodes.
        theirs: (nodes, 6) displacements of the user's analysis, in the model's units.
        ours: The same from crackgrid's solve.
        axes: Of the model.
        causes: What the user should look for.
    """
    metre = axes.units.si(length=1)
    for dofs, unit, in_si in ((slice(0, 3), axes.units.length, metre), (slice(3, 6), "rad", 1.0)):
        own, other = theirs[:, dofs], ours[:, dofs]
        gaps, size = np.abs(own - other), max(np.abs(own).max(), np.abs(other).max())
        round_off = 1e-9 * max(np.abs(theirs).max(), np.abs(ours).max())
        if gaps.max() > max(_SAME * size, round_off, _AT_REST / in_si):
            node, axis = np.unravel_index(gaps.argmax(), gaps.shape)
            text = (
                f"node {names[int(node)]}: your analysis moved it by {own[node, axis]:.4g} {unit} "
                f"{'about' if unit == 'rad' else 'along'} {'XYZ'[axis]}, but the same uncracked model, "
                f"solved from rest, by {other[node, axis]:.4g}: {gaps.max() / size:.1%} of the largest "
                f"movement. The cracked result follows the second; {causes}"
            )
            return [notice_of("differs-from-own-analysis", text)]
    return []
