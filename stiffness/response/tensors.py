"""Symmetric 2 x 2 tensors, held as (3, stations): the components 11, 22 and 12."""

import numpy as np

from stiffness.inputs.arrays import Array


def largest(tensor: Array) -> Array:
    """The larger principal value."""
    half_difference = (tensor[0] - tensor[1]) / 2
    radius = np.sqrt(half_difference**2 + tensor[2] ** 2)
    return np.asarray(tensor[1] + half_difference + radius)


def principal(tensor: Array) -> tuple[Array, Array]:
    """The principal values and their axis, each as (2, stations).

    The larger value is first. The axis is the cosine and the sine of twice the angle of that larger value.
    """
    mean = (tensor[0] + tensor[1]) / 2
    deviator = np.array([tensor[0] - mean, tensor[2]])
    radius = np.sqrt(deviator[0] ** 2 + deviator[1] ** 2)
    # An isotropic tensor has no axis of its own, and takes direction 1.
    isotropic = radius == 0
    deviator[0] += isotropic
    return np.array([mean + radius, mean - radius]), deviator / (radius + isotropic)


def composed(values: Array, axis: Array) -> Array:
    """The tensor that has these principal `values` and this `axis`: the inverse of `principal`."""
    mean, radius = (values[0] + values[1]) / 2, (values[0] - values[1]) / 2
    return np.array([mean + radius * axis[0], mean - radius * axis[0], radius * axis[1]])


def normal_components(tensor: Array, axis: Array) -> Array:
    """The tensor's normal components in the two directions of an `axis` from `principal`."""
    mean = (tensor[0] + tensor[1]) / 2
    radius = (tensor[0] - mean) * axis[0] + tensor[2] * axis[1]
    return np.array([mean + radius, mean - radius])


def positive_part(tensor: Array) -> Array:
    """The tensor with its negative principal values set to zero."""
    values, axis = principal(tensor)
    return composed(np.maximum(values, 0), axis)


def product(first: Array, second: Array) -> Array:
    """The symmetric part of the matrix product."""
    cross = first[2] * second[2]
    mixed = (first[0] + first[1]) * second[2] + (second[0] + second[1]) * first[2]
    return np.array([first[0] * second[0] + cross, first[1] * second[1] + cross, mixed / 2])


def envelope(first: Array, second: Array) -> Array:
    """A tensor as large as either in every direction, but with no principal value above their largest."""
    values, axis = principal(first + positive_part(second - first))
    ceiling = np.maximum(largest(first), largest(second))
    return composed(np.minimum(values, ceiling), axis)


def transformation(first: Array, second: Array) -> Array:
    """The matrix that takes a tensor T to u.T.u, v.T.v and u.T.v, as (3, 3, stations).

    `first` is u and `second` is v, each as (2, stations).
    """
    pairs = ((first, first), (second, second), (first, second))
    return np.array([[u[0] * v[0], u[1] * v[1], u[0] * v[1] + u[1] * v[0]] for u, v in pairs])


def transformed(matrix: Array | None, tensor: Array) -> Array:
    """The tensor in other axes, by a `matrix` from `transformation`. None is the identity."""
    return tensor if matrix is None else np.asarray(np.einsum("ijs,js->is", matrix, tensor))
