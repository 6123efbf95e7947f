"""Influence surfaces of a linear grillage of prisms.

An effect under a load is what the load's equivalent nodal forces cause, plus, if the load stands on the same
element, what it causes there with both ends held. The second part holds the kink in moment and the jump in
shear, and is in closed form.
"""

from dataclasses import dataclass

import numpy as np

from frames.elements.elements import MOMENT, SHEAR, TORQUE, Elements
from frames.traffic.influence.unit_loads import UnitLoads, held_ends
from stiffness.inputs.arrays import Array, Indices, Mask

DEFLECTION, REACTION = 3, 4
"""Kinds of effect, after moment, torque and shear."""


@dataclass(frozen=True, eq=False)
class Gauges:
    """Effects of one kind. Each is the sum over one or more sections, or else one support's reaction."""

    kind: int
    rows: Indices
    """(gauges, terms): the responses that make up each."""
    factors: Array
    """On those."""
    element: Indices
    """(gauges, sections)."""
    position: Array
    """Of each section, from 0 to 1 along its element."""
    nodes: Indices
    """(gauges,): the support's node, or the first node of the first section's element."""

    def __len__(self) -> int:
        return len(self.rows)

    def part(self, index: Indices | Mask | slice) -> "Gauges":
        terms = self.rows[index], self.factors[index]
        return Gauges(self.kind, *terms, self.element[index], self.position[index], self.nodes[index])


@dataclass(frozen=True, eq=False)
class Influence:
    elements: Elements
    stiffness: Array
    """(2, elements): EI and GJ."""
    responses: Array
    """(responses, degrees of freedom), to a unit nodal load: the three basic forces of the elements, each
    node's deflection, and each support's upward force."""

    def at_sections(self, kind: int, element: Indices, position: Array) -> Gauges:
        """For (gauges, sections) elements, and positions along them from 0 to 1."""
        count, length = len(self.elements.length), self.elements.length[element]
        rows, before = [element, count + element], 1 - position
        if kind != DEFLECTION:
            rows.append(2 * count + element)
            zero = np.zeros(element.shape)
            # Moment, torque and shear, each from the three basic forces.
            forces = np.array(
                [[before, position, zero], [zero, zero, zero + 1], [-1 / length, 1 / length, zero]]
            )
            if curves := self.elements.curves:
                x = self.elements.start[element] + position * self.elements.run[element]
                forces[:SHEAR] = curves.on_arc(element, x, *forces)
            used = np.flatnonzero(forces[kind].any(axis=(1, 2)))
            rows, factors = [rows[term] for term in used], list(forces[kind, used])
        else:
            sag = -(length**2) / (6 * self.stiffness[MOMENT, element]) * position * before
            rows += [3 * count + self.elements.nodes[element, end] for end in (0, 1)]
            factors = [sag * (1 + before), sag * (1 + position), before, position]
        nodes = self.elements.nodes[element[:, 0], 0]
        return Gauges(kind, np.hstack(rows), np.hstack(factors), element, position, nodes)

    def at_supports(self, supports: Indices) -> Gauges:
        """For supports, counted among the supported nodes."""
        rows = 3 * len(self.elements.length) + len(self.elements.coordinates) + supports[:, None]
        no_sections = np.zeros((len(supports), 0))
        nodes = self.elements.supported[supports]
        return Gauges(REACTION, rows, np.ones(rows.shape), no_sections.astype(np.intp), no_sections, nodes)

    def surfaces(self, gauges: Gauges, loads: UnitLoads) -> Array:
        """(gauges, loads), in single precision. It is quick for gauges that lie on a few elements."""
        rows, column = np.unique(gauges.rows, return_inverse=True)
        factors = np.zeros((len(gauges), len(rows)), dtype=np.float32)
        np.add.at(
            factors, (np.arange(len(gauges))[:, None], column.reshape(gauges.rows.shape)), gauges.factors
        )
        shared = loads.nodal @ self.responses[rows].T.astype(np.float32)
        values: Array = factors @ shared.T
        for element in np.unique(gauges.element) if gauges.kind != TORQUE else ():
            gauge, section = np.nonzero(gauges.element == element)
            parts = loads.on(element)
            position = gauges.position[gauge, section, None]
            held = self._held(gauges.kind, element, position, loads.position[parts]) * loads.inside[parts]
            places = gauge[:, None] * loads.count + loads.load[parts]
            np.add.at(values.reshape(-1), places.ravel(), held.astype(np.float32).ravel())
        return values

    def by_freedom(self, gauges: Gauges) -> Array:
        """(gauges, degrees of freedom): the effects of unit nodal loads."""
        return np.asarray(np.einsum("gt,gtf->gf", gauges.factors, self.responses[gauges.rows]))

    def ordinates(
        self, gauges: Gauges, by_freedom: Array, loads: UnitLoads, gauge: Indices, part: Indices
    ) -> Array:
        """What each `part` of the loads causes at the `gauge` that is listed with it."""
        ordinates = by_freedom.take(gauge[:, None] * loads.freedoms + loads.dofs[part])
        values: Array = np.einsum("pf,pf->p", ordinates, loads.actions[part])
        if gauges.kind != TORQUE:
            pair, section = np.nonzero(gauges.element[gauge] == loads.element[part, None])
            own, position = part[pair], gauges.position[gauge[pair], section]
            held = self._held(gauges.kind, loads.element[own], position, loads.position[own])
            np.add.at(values, pair, held * loads.inside[own])
        return values

    def _held(self, kind: int, element: Indices, section: Array, load: Array) -> Array:
        """In elements with both ends held, at the positions `section`, under unit loads at `load`."""
        length = self.elements.length[element]
        moment, _, shear = held_ends(load, length)
        if kind == SHEAR:
            return np.asarray(shear - (section > load))
        x, past = section * length, np.maximum(section - load, 0) * length
        if kind == MOMENT:
            return np.asarray(moment + shear * x - past)
        return np.asarray(
            (moment * x**2 / 2 + (shear * x**3 - past * past * past) / 6) / self.stiffness[MOMENT, element]
        )
