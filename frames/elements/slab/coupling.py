"""The terms of the tangent that couple a slab strip to the strips that cross it."""

from dataclasses import dataclass

from frames.elements.matrix_stacks import times
from frames.elements.slab.crossings import Crossings
from stiffness.inputs.arrays import Array


@dataclass(frozen=True, eq=False)
class SlabCoupling:
    """How a strip deforms when the moments in the crossing strips change. No solver takes these terms."""

    crossings: Crossings
    forces: Array
    """(3, elements): the basic forces from which the crossing strips' moments were taken, N m."""
    flexibility: Array
    """(3, 2, elements): deformations for a unit of crossing moment per unit width, at either end."""

    def response(self, change: Array) -> Array:
        """The (..., 3, elements) change of the deformations under a change of the basic forces."""
        end_moments = change[..., :2, :]
        return times(self.flexibility, self.crossings.across(end_moments))
