"""Mechanisms that releases or lifted supports make: rigid-body movements that strain no element."""

import numpy as np
from scipy.sparse import coo_array, csc_array, csr_array, diags_array, eye_array, vstack
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from frames.elements.elements import Elements
from frames.systems.grillage.releases import Releases
from frames.systems.grillage.stability import MECHANISM_TOLERANCE
from frames.systems.grillage.supports import Supports
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.errors import InputError, key_path

_INVERSE_ITERATIONS = 8
_NEGLIGIBLE_MOVEMENT_SHARE = 1e-2
"""A movement under this share of a mechanism's largest is not worth naming."""


class Kinematics:
    """The structure as rigid bodies: nodes and elements with no release between them are one body.

    A body has three unknowns, all lengths: the rise of its centre, and its rotations about x and y, each
    times its size. A mode is a vector of the unknowns of all bodies. A constraint is a row that gives zero
    for any mode that it allows.
    """

    def __init__(self, elements: Elements, supports: Supports, releases: Releases) -> None:
        self._elements, self._supports = elements, supports
        released = releases.moment | releases.torque
        self._node_body, self._element_body = _bodies(elements, released)
        self._body_count = int(max(self._node_body.max(), self._element_body.max())) + 1
        self._centre, self._size = self._centres_and_sizes()
        self._node_rises = self._rise_rows(self._node_body, elements.coordinates)
        constraints = self._release_constraints(releases, released) + self._support_rotation_constraints()
        self._constraints = csr_array(vstack(constraints))

    def mechanism_rises(self, lifted: Mask) -> Array | None:
        """How far each support rises in a mechanism without the `lifted` ones; None if there is none."""
        mode = self._mechanism(lifted)
        return None if mode is None else np.asarray(self._node_rises @ mode)[self._supports.nodes]

    def check(self) -> None:
        """Refuse a structure that its releases make a mechanism, naming what moves."""
        mode = self._mechanism(lifted=np.zeros(len(self._supports.nodes), dtype=bool))
        if mode is None:
            return
        elements = self._elements
        negligible = _NEGLIGIBLE_MOVEMENT_SHARE * np.abs(mode).max()
        named_node_rises = np.abs(self._node_rises @ mode)[: len(elements.node_names)]
        if named_node_rises.max() > negligible:
            node = elements.node_names[int(named_node_rises.argmax())]
            cause = f"the releases leave node {node} free to move in z; remove one, or add a support"
            raise InputError(f"mechanism: {cause}", key_path("nodes", node))

        _, rx, ry = np.abs(mode.reshape(-1, 3)).T
        rotation = np.hypot(rx, ry)
        element_rotations = rotation[self._element_body]
        if element_rotations.max() > negligible:
            member = elements.member_names[elements.member[element_rotations.argmax()]]
            cause = (
                f"the releases leave member {member} free to spin about the line through its ends; "
                "remove one, or fix that rotation at a support"
            )
            raise InputError(f"mechanism: {cause}", key_path("members", member))

        node_number = int(rotation[self._node_body].argmax())
        node, body = elements.node_names[node_number], self._node_body[node_number]
        dof = "rx" if rx[body] >= ry[body] else "ry"
        cause = (
            f"the releases leave node {node} free to turn ({dof}), since no member "
            "holds it; leave one member's end there without its release, or fix that rotation"
        )
        raise InputError(f"mechanism: {cause}", key_path("nodes", node))

    def _mechanism(self, lifted: Mask) -> Array | None:
        """The mode that the constraints resist least, by inverse iteration; None if they do resist it."""
        supports = self._supports
        held_in_z = supports.nodes[supports.restrained[:, 0] & ~lifted]
        constraints = csr_array(vstack([self._constraints, self._node_rises[held_in_z]]))
        unknowns = 3 * self._body_count
        # The shift lets a singular matrix be factorised, and is too small to hide a mechanism.
        shift = (MECHANISM_TOLERANCE / 30) ** 2 * eye_array(unknowns)
        factors = splu(csc_array(constraints.T @ constraints + shift))
        mode = np.random.default_rng(0).standard_normal(unknowns)
        for _ in range(_INVERSE_ITERATIONS):
            mode = factors.solve(mode)
            mode /= np.linalg.norm(mode)
        resistance = np.linalg.norm(constraints @ mode)
        return mode if resistance < MECHANISM_TOLERANCE else None

    def _centres_and_sizes(self) -> tuple[Array, Array]:
        """The (bodies, 2) centres and the sizes of the bodies, m.

        An element gives its two ends to its own body, and its far end to the body of each of its nodes.
        """
        elements = self._elements
        end_nodes, far_nodes = elements.nodes.ravel(), elements.nodes[:, ::-1].ravel()
        body = np.concatenate([self._element_body.repeat(2), self._node_body[end_nodes]])
        points = elements.coordinates[np.concatenate([end_nodes, far_nodes])]
        sums = [np.bincount(body, coordinate, self._body_count) for coordinate in points.T]
        centre = np.column_stack(sums) / np.bincount(body)[:, None]

        size = np.zeros(self._body_count)
        np.maximum.at(size, body, np.hypot(*(points - centre[body]).T))
        # A node that is a body on its own takes the size of its members, however they are divided.
        member_length = np.bincount(elements.member, elements.length)[elements.member]
        np.maximum.at(size, body, np.tile(member_length.repeat(2) / 2, 2))
        return centre, size

    def _release_constraints(self, releases: Releases, released: Mask) -> list[csr_array]:
        """A released end still shares its node's rise, and the rotation that is not released."""
        elements = self._elements
        element, end = np.nonzero(released)
        node = elements.nodes[element, end]
        end_rises = self._rise_rows(self._element_body[element], elements.coordinates[node])
        constraints = [end_rises - self._node_rises[node]]

        torque_axes = elements.direction
        moment_axes = torque_axes[:, ::-1] * [-1, 1]
        for free, axes in ((releases.torque, torque_axes), (releases.moment, moment_axes)):
            element, end = np.nonzero(released & ~free)
            element_body = self._element_body[element]
            node_body = self._node_body[elements.nodes[element, end]]
            lever = np.minimum(self._size[element_body], self._size[node_body])
            end_rotations = self._rotation_rows(element_body, axes[element], lever)
            node_rotations = self._rotation_rows(node_body, axes[element], lever)
            constraints.append(end_rotations - node_rotations)
        return constraints

    def _support_rotation_constraints(self) -> list[csr_array]:
        """The rotations that supports hold, whether they lift or not."""
        supports = self._supports
        constraints = []
        for axis in range(2):
            held = supports.restrained[:, 1 + axis]
            bodies = self._node_body[supports.nodes[held]]
            constraints.append(self._rotation_rows(bodies, supports.axes[held, axis], self._size[bodies]))
        return constraints

    def _rise_rows(self, bodies: Indices, points: Array) -> csr_array:
        """A row for each point, which gives how far the point rises with its body."""
        x, y = (points - self._centre[bodies]).T / self._size[bodies]
        return self._rows(bodies, np.column_stack([np.ones(len(bodies)), y, -x]))

    def _rotation_rows(self, bodies: Indices, axes: Array, lever: Array) -> csr_array:
        """A row for each axis, which gives its body's rotation about that axis, times a `lever` in m."""
        times_size = self._rows(bodies, np.column_stack([np.zeros(len(bodies)), axes]))
        return csr_array(diags_array(lever / self._size[bodies]) @ times_size)

    def _rows(self, bodies: Indices, factors: Array) -> csr_array:
        """Sparse rows, each with three `factors` on the unknowns of one body."""
        columns = 3 * bodies[:, None] + np.arange(3)
        row_starts = np.arange(0, factors.size + 1, 3)
        shape = (len(bodies), 3 * self._body_count)
        return csr_array((factors.ravel(), columns.ravel(), row_starts), shape=shape)


def _bodies(elements: Elements, released: Mask) -> tuple[Indices, Indices]:
    """The number of each node's rigid body, and of each element's."""
    # The graph's vertices are the nodes and then the elements. An end without a release is an edge.
    node_count = len(elements.coordinates)
    vertex_count = node_count + len(elements.length)
    element, end = np.nonzero(~released)
    edges = node_count + element, elements.nodes[element, end]
    graph = coo_array((np.ones(len(end)), edges), (vertex_count, vertex_count))
    _, body = connected_components(graph, directed=False)
    return body[:node_count].astype(np.intp), body[node_count:].astype(np.intp)
