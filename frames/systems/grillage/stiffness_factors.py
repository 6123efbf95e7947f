"""The factors on each element's EI and GJ that leave a flanged beam only its share of the torsion."""

import numpy as np

from frames.model.model import Model
from stiffness.inputs.arrays import Array, Indices


def stiffness_factors(model: Model, member: Indices) -> Array | None:
    """The (2, elements) value of `Elements.scale`, from the `torsion_shares` that a generator has set.

    The factors hold whether the beam is cracked or not. The result is None where all would be 1.

    Args:
        model: The model that is being divided.
        member: The number of each element's member.
    """
    if model.surface is None or not model.surface.torsion_shares:
        return None
    shares = model.surface.torsion_shares
    by_member = np.array([(1.0, shares.get(name, 1.0)) for name in model.members])
    return by_member[member].T
