"""Movements that strain nothing, where releases or lifted supports let rigid parts move apart."""

import numpy as np
from scipy.sparse import coo_array, csc_array, csr_array, diags_array, eye_array, vstack
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from frames.elements.elements import Elements
from frames.systems.grillage.releases import Releases
from frames.systems.grillage.stability import IN_LINE
from frames.systems.grillage.supports import Supports
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.errors import InputError, key_path

_ITERATIONS = 8
_STILL = 1e-2
"""A movement under this share of a mechanism's largest is not worth naming."""


class Kinematics:
    """Nodes and elements that no release parts are one rigid body.

    A body has three unknowns: the lift of its centre, and its turns about x and y, each times its size.
    """

    def __init__(self, elements: Elements, supports: Supports, releases: Releases) -> None:
        self._elements, self._supports = elements, supports
        points = elements.coordinates
        released = releases.moment | releases.torque
        self._of_node, self._of_element = _bodies(elements, released)
        self._count = int(max(self._of_node.max(), self._of_element.max())) + 1

        # A node that is a body on its own takes the size of its members, however they are divided.
        body = np.concatenate([self._of_element.repeat(2), self._of_node[elements.nodes.ravel()]])
        reached = points[np.concatenate([elements.nodes.ravel(), elements.nodes[:, ::-1].ravel()])]
        totals = [np.bincount(body, column, self._count) for column in reached.T]
        self._centre = np.column_stack(totals) / np.bincount(body)[:, None]
        self._size = np.zeros(self._count)
        np.maximum.at(self._size, body, np.hypot(*(reached - self._centre[body]).T))
        member_length = np.bincount(elements.member, elements.length)[elements.member]
        np.maximum.at(self._size, body, np.tile(member_length.repeat(2) / 2, 2))

        self._lifts = self._lift(self._of_node, points)
        rows = self._joints(releases, released)
        for axis in range(2):
            held = supports.restrained[:, 1 + axis]
            bodies = self._of_node[supports.nodes[held]]
            rows.append(self._turn(bodies, supports.axes[held, axis], self._size[bodies]))
        self._constraints = csr_array(vstack(rows))

    def free_lifts(self, lifted: Mask) -> Array | None:
        """How far each support rises in a mechanism without the `lifted` ones; None if there is none."""
        mode = self._mode(lifted)
        return None if mode is None else np.asarray(self._lifts @ mode)[self._supports.nodes]

    def check(self) -> None:
        """Refuse a structure that its releases make a mechanism, naming what moves."""
        mode = self._mode(np.zeros(len(self._supports.nodes), dtype=bool))
        if mode is None:
            return
        elements = self._elements
        lift = np.abs(self._lifts @ mode)
        turn = np.hypot(mode[1::3], mode[2::3])
        least = _STILL * np.abs(mode).max()
        named = lift[: len(elements.node_names)]
        if named.max() > least:
            node = elements.node_names[int(named.argmax())]
            cause = f"the releases leave node {node} free to move in z; remove one, or add a support"
            raise InputError(f"mechanism: {cause}", key_path("nodes", node))
        if turn[self._of_element].max() > least:
            member = elements.member_names[elements.member[turn[self._of_element].argmax()]]
            cause = (
                f"the releases leave member {member} free to spin about the line through its ends; "
                "remove one, or fix that rotation at a support"
            )
            raise InputError(f"mechanism: {cause}", key_path("members", member))
        index = int(turn[self._of_node].argmax())
        node = elements.node_names[index]
        _, rx, ry = np.abs(mode.reshape(-1, 3)[self._of_node[index]])
        cause = (
            f"the releases leave node {node} free to turn ({'rx' if rx >= ry else 'ry'}), since no member "
            "holds it; leave one member's end there without its release, or fix that rotation"
        )
        raise InputError(f"mechanism: {cause}", key_path("nodes", node))

    def _mode(self, lifted: Mask) -> Array | None:
        """The movement that the constraints resist least, by inverse iteration, if they hardly resist it."""
        supports = self._supports
        held = supports.nodes[supports.restrained[:, 0] & ~lifted]
        constraints = csr_array(vstack([self._constraints, self._lifts[held]]))
        shift = (IN_LINE / 30) ** 2 * eye_array(3 * self._count)
        factor = splu(csc_array(constraints.T @ constraints + shift))
        mode = np.random.default_rng(0).standard_normal(3 * self._count)
        for _ in range(_ITERATIONS):
            mode = factor.solve(mode)
            mode /= np.linalg.norm(mode)
        return mode if np.linalg.norm(constraints @ mode) < IN_LINE else None

    def _joints(self, releases: Releases, released: Mask) -> list[csr_array]:
        """A released end still shares its node's lift, and the rotation that is not released."""
        elements = self._elements
        element, end = np.nonzero(released)
        node = elements.nodes[element, end]
        rows = [self._lift(self._of_element[element], elements.coordinates[node]) - self._lifts[node]]
        along = elements.direction
        for free, axes in ((releases.torque, along), (releases.moment, along[:, ::-1] * [-1, 1])):
            element, end = np.nonzero(released & ~free)
            own, other = self._of_element[element], self._of_node[elements.nodes[element, end]]
            lever = np.minimum(self._size[own], self._size[other])
            rows.append(self._turn(own, axes[element], lever) - self._turn(other, axes[element], lever))
        return rows

    def _lift(self, bodies: Indices, points: Array) -> csr_array:
        """A row for each point: how far it rises with its body."""
        x, y = (points - self._centre[bodies]).T / self._size[bodies]
        return self._rows(bodies, np.column_stack([np.ones(len(bodies)), y, -x]))

    def _turn(self, bodies: Indices, axes: Array, lever: Array) -> csr_array:
        """A row for each axis: its body's rotation about it, times a length."""
        turns = self._rows(bodies, np.column_stack([np.zeros(len(bodies)), axes]))
        return csr_array(diags_array(lever / self._size[bodies]) @ turns)

    def _rows(self, bodies: Indices, values: Array) -> csr_array:
        columns = 3 * bodies[:, None] + np.arange(3)
        starts = np.arange(0, values.size + 1, 3)
        return csr_array((values.ravel(), columns.ravel(), starts), shape=(len(bodies), 3 * self._count))


def _bodies(elements: Elements, released: Mask) -> tuple[Indices, Indices]:
    """The rigid body of each node, and of each element."""
    nodes = len(elements.coordinates)
    count = nodes + len(elements.length)
    element, end = np.nonzero(~released)
    links = coo_array((np.ones(len(end)), (nodes + element, elements.nodes[element, end])), (count, count))
    _, body = connected_components(links, directed=False)
    return body[:nodes].astype(np.intp), body[nodes:].astype(np.intp)
