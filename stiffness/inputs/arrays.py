"""Array types shared by the three packages, and checks on a caller's arrays."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stiffness.inputs.errors import InputError

Array = NDArray[np.float64]
"""A NumPy array of floats."""
Indices = NDArray[np.intp]
"""A NumPy array of indices."""
Mask = NDArray[np.bool_]
"""A NumPy array of booleans."""


def finite(values: ArrayLike, name: str) -> Array:
    """A caller's numbers as a float array, refused if any is NaN or infinite."""
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("expected a number or an array of numbers", name) from None
    if not np.isfinite(array).all():
        raise InputError("every value must be a finite number", name)
    return array


def together(**named: ArrayLike) -> tuple[Array, ...]:
    """A caller's arguments as finite arrays, broadcast to one shape."""
    arrays = [finite(values, name) for name, values in named.items()]
    try:
        return tuple(np.broadcast_arrays(*arrays))
    except ValueError:
        shapes = ", ".join(str(array.shape) for array in arrays)
        raise InputError(f"must be single numbers or of one shape, not {shapes}", ", ".join(named)) from None


def pairs(points: ArrayLike) -> Array:
    """Finite points, with (y, z) along the last axis."""
    array = finite(points, "points")
    if array.shape[-1:] != (2,):
        raise InputError("a point is a pair (y, z)", "points")
    return array
