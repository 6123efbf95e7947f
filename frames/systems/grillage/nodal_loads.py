"""Loads as forces at the nodes, and as what they add inside elements whose ends are held.

The fixed-end forces of a prism do not depend on its stiffness, so this is done once for a load, and no solver
ever sees a span load.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frames.elements.elements import Elements
from frames.elements.stations import ranges
from frames.model.loads import Load, NodeLoad, PointLoad, Settlement, SpreadLoad, UniformLoad, VaryingLoad
from frames.model.model import Model
from frames.systems.grillage.span_loads import AT, SpanLoads, held_spans
from stiffness.inputs.arrays import Array


@dataclass(frozen=True, eq=False)
class Loading:
    nodal: Array
    """(nodes, 3): what the solver is given."""
    moment: Array
    """At the stations, with both ends of every element held."""
    shear: Array
    resultant: Array
    """Force up, and moments about x and y through `Loader.centre`, taken straight from the loads."""
    size: float
    """The loads' magnitudes added up, as a force."""
    torque: Array
    """At the stations, as `moment`."""
    settlement: Array
    """(nodes,): of the ground under each, downwards."""

    def __add__(self, other: "Loading") -> "Loading":
        return Loading(
            self.nodal + other.nodal,
            self.moment + other.moment,
            self.shear + other.shear,
            self.resultant + other.resultant,
            self.size + other.size,
            self.torque + other.torque,
            self.settlement + other.settlement,
        )


class Loader:
    """Puts loads on the elements of one model."""

    def __init__(self, model: Model, elements: Elements) -> None:
        self._model, self._elements = model, elements
        self._nodes = {name: i for i, name in enumerate(elements.node_names)}
        self._members = {name: i for i, name in enumerate(elements.member_names)}
        self._first = np.searchsorted(elements.member, np.arange(len(self._members) + 1))
        self._lengths = np.bincount(elements.member, elements.run)
        # All members end to end, a metre apart, so that one search finds the element under any load.
        self._origins = np.cumsum(self._lengths + 1) - self._lengths - 1
        self._chainage = self._origins[elements.member] + elements.start
        self.centre = elements.coordinates.mean(axis=0)
        self.reach = float(np.hypot(*(elements.coordinates - self.centre).T).max())

    def loading(self, loads: Iterable[tuple[Load, float]]) -> Loading:
        """`loads` come with their factors."""
        elements = self._elements
        nodal = np.zeros((len(elements.coordinates), 3))
        settlement = np.zeros(len(nodal))
        points, lines, own_weight = [], [], 0.0
        for load, factor in loads:
            if isinstance(load, NodeLoad):
                nodal[self._nodes[load.node]] += -factor * load.force, factor * load.mx, factor * load.my
            elif isinstance(load, PointLoad):
                points.append((self._members[load.member], load.at, factor * load.force))
            elif isinstance(load, SpreadLoad):
                end = np.inf if load.end is None else load.end
                lines.append((self._members[load.member], load.start, end, factor, *_intensities(load)))
            elif isinstance(load, Settlement):
                settlement[self._nodes[load.node]] += factor * load.settlement
            else:
                own_weight += factor
        inside, on_nodes = self._point_rows(np.reshape(points, (-1, 3)))
        nodal += on_nodes
        rows = [inside, self._line_rows(np.reshape(lines, (-1, 7)))]
        if own_weight:
            weight = own_weight * self._weights * elements.run
            nothing = np.zeros(len(weight))
            rows.append(SpanLoads(np.arange(len(weight)), nothing, elements.run, weight, nothing, nothing))
        return self._assembled(nodal, self._on_tangents(SpanLoads.joined(rows)), settlement)

    def _on_tangents(self, spans: SpanLoads) -> SpanLoads:
        """From arcs to the elements that stand for them. A force beside an element twists it."""
        curves, element = self._elements.curves, spans.element
        if curves is None:
            return spans
        places, forces = spans.lumped()
        offsets = curves.offset(element, self._elements.start[element] + places)
        torque = spans.torque - np.sum(forces * offsets, axis=0)
        stretch = curves.stretch[element]
        return spans._replace(start=spans.start * stretch, end=spans.end * stretch, torque=torque)

    def _assembled(self, nodal: Array, spans: SpanLoads, settlement: Array) -> Loading:
        elements = self._elements
        moment, torque, shear = held_spans(elements.stations, spans)
        ends = elements.stations.ends.T
        held = self._end_actions(moment[ends], shear[ends], torque[ends])

        places, forces = spans.lumped()
        about_first_node = np.sum(places * forces, axis=0)
        cos, sin = elements.direction[spans.element].T
        mx = cos * spans.torque - sin * about_first_node
        my = sin * spans.torque + cos * about_first_node
        first_nodes = elements.coordinates[elements.nodes[spans.element, 0]]
        resultant = self.resultant(elements.coordinates, nodal)
        resultant += self.resultant(first_nodes, np.column_stack([-spans.force, mx, my]))
        size = np.abs(forces).sum() + np.abs(spans.torque).sum() / self.reach
        size += np.abs(nodal / [1, self.reach, self.reach]).sum()
        return Loading(nodal - held, moment, shear, resultant, float(size), torque, settlement)

    def fixed_end_forces(self, loading: Loading) -> Array:
        """(3, elements): the basic forces of the span loads, with both ends held."""
        first, last = self._elements.stations.ends
        return np.array([loading.moment[first], loading.moment[last], loading.torque[first]])

    def basic_actions(self, basic: Array) -> Array:
        """(nodes, 3): what each node applies to elements that have these (3, elements) basic forces."""
        shear = (basic[1] - basic[0]) / self._elements.length
        return self._end_actions(basic[:2].T, shear[:, None], basic[2, :, None])

    def _end_actions(self, moment: Array, shear: Array, torque: Array) -> Array:
        """(nodes, 3): what each node applies to its elements in all, from their forces at both ends."""
        side = np.array([1.0, -1.0])
        cos, sin = self._elements.direction.T[:, :, None]
        parts = (shear, -sin * moment - cos * torque, cos * moment - sin * torque)
        nodes, count = self._elements.nodes.ravel(), len(self._elements.coordinates)
        return np.column_stack([np.bincount(nodes, (side * part).ravel(), count) for part in parts])

    def resultant(self, points: Array, actions: Array) -> Array:
        x, y = (points - self.centre).T
        return np.asarray(actions.sum(axis=0) + np.array([0, y @ actions[:, 0], -x @ actions[:, 0]]))

    @cached_property
    def _weights(self) -> Array:
        elements = self._elements
        by_section = np.array([zone.section.weight for zone in elements.zones])[
            elements.zone[elements.middle]
        ]
        given = np.array([member.weight for member in self._model.members.values()], dtype=float)[
            elements.member
        ]
        return np.where(np.isnan(given), by_section, given)

    def _point_rows(self, loads: Array) -> tuple[SpanLoads, Array]:
        """The point loads inside elements, and the (nodes, 3) loads that the others put on the nodes."""
        elements = self._elements
        member, force = loads[:, 0].astype(np.intp), loads[:, 2]
        x = np.clip(loads[:, 1], 0, self._lengths[member])
        element = np.searchsorted(self._chainage, self._origins[member] + x, side="right") - 1
        at, length = x - elements.start[element], elements.run[element]
        inside = np.minimum(at, length - at) > AT
        node = elements.nodes[element, (at > length / 2).astype(np.intp)]
        actions = np.outer(force, [-1, 0, 0])
        if elements.curves is not None:
            actions[:, 1:] = (
                -(force * elements.curves.offset(element, x))[:, None] * elements.direction[element]
            )
        on_nodes = np.zeros((len(elements.coordinates), 3))
        np.add.at(on_nodes, node[~inside], actions[~inside])
        nothing = np.zeros(inside.sum())
        rows = SpanLoads(element[inside], at[inside], at[inside], force[inside], nothing, nothing)
        return rows, on_nodes

    def _line_rows(self, loads: Array) -> SpanLoads:
        """`loads` are rows of member, start, end, factor and `_intensities`."""
        elements = self._elements
        member = loads[:, 0].astype(np.intp)
        load, step = ranges(np.diff(self._first)[member])
        element = self._first[member[load]] + step
        _, start, end, factor, first, last, torque = loads[load].T
        end = np.minimum(end, self._lengths[member[load]])
        a, b = np.clip([start, end] - elements.start[element], 0, elements.run[element])
        slope = (last - first) / np.maximum(end - start, AT)
        mean = first + slope * (elements.start[element] + (a + b) / 2 - start)
        scale = factor * (b - a)
        return SpanLoads(element, a, b, scale * mean, scale * slope * (b - a), scale * torque)


def _intensities(load: SpreadLoad) -> tuple[float, float, float]:
    """The force at its start and at its end, and its torque, each per unit length."""
    if isinstance(load, UniformLoad):
        return load.uniform, load.uniform, 0.0
    if isinstance(load, VaryingLoad):
        return load.varying[0], load.varying[1], 0.0
    return 0.0, 0.0, load.torque
