"""From a frame in its user's units and axes to a live layout."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from adapters.live.mapped_beams import Beams
from adapters.live.supported_nodes import carried_nodes
from frames.solvers.live import LiveLayout, LiveNodes
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.errors import InputError, shown, unknown
from stiffness.inputs.notices import Notice, notice_of
from stiffness.inputs.units import Units
from stiffness.sections.section import AnySection

_TURNS = {"z": np.eye(3), "y": np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]])}
_FAR = 1.5
"""Bars and another code's modulus stay within this factor of the transformed section's EI."""


@dataclass(frozen=True, eq=False)
class Axes:
    """How a user's model is measured."""

    units: Units
    turn: Array
    """Its rows are the results' x, y and z in the user's axes. Both are right-handed."""

    @classmethod
    def of(cls, units: Units, up: str) -> "Axes":
        if not isinstance(units, Units):
            cause = f'expected Units, as in Units(length="m", force="kN"), not {shown(units)}'
            raise InputError(cause, "units")
        if (turn := _TURNS.get(str(up).strip().lower())) is None:
            raise unknown("vertical axis", up, _TURNS, "up")
        return cls(units, turn)

    @property
    def up(self) -> Array:
        return np.asarray(self.turn[2])

    @property
    def out_of_plane(self) -> Mask:
        """Which of a node's six degrees of freedom a grillage has."""
        return np.concatenate([self.up != 0, self.up == 0])

    def nodes(
        self, displacements: Array, reactions: Array, load: Array, imbalance: float, rows: Indices
    ) -> LiveNodes:
        """From the whole model's (nodes, 6) values and (3,) total `load`, at the layout's `rows`."""
        metre, newton = self.units.si(length=1), self.units.si(force=1)
        moved, held = (
            np.column_stack([values[:, :3] @ self.up, values[:, 3:] @ self.turn[:2].T])
            for values in (displacements[rows], reactions[rows])
        )
        totals = (newton * np.array([-load, reactions[:, :3].sum(axis=0)]) @ self.up).tolist()
        return LiveNodes(moved * [metre, 1, 1], held * [1, metre, metre] * newton, imbalance, *totals)


@dataclass(frozen=True, eq=False)
class Frame:
    """The whole of a user's model, in its own units and axes."""

    node_names: Sequence[str]
    coordinates: Array
    held: Mask
    """(nodes, 6): the degrees of freedom that have a support."""
    joined: Sequence[list[int]]
    """The nodes of each element, and of each tie that passes on vertical force, as rows."""
    linked: Indices | None = None
    """The nodes that a tie joins to one at another level."""


def lay_out(
    solver: str, frame: Frame, beams: Beams, sections: Sequence[AnySection], axes: Axes, scale: bool
) -> tuple[LiveLayout, Indices]:
    """The layout, and the rows of its nodes among the frame's."""
    metre = axes.units.si(length=1)
    coordinates = metre * frame.coordinates @ axes.turn.T
    # A node that is only held in the plane of the floor has no reaction to show.
    supported = frame.held @ axes.out_of_plane
    rows = np.union1d(np.flatnonzero(supported), beams.nodes)
    carried = carried_nodes(coordinates, frame.joined, frame.held[:, :3] @ (axes.up != 0))
    linked = np.zeros(0, dtype=np.intp) if frame.linked is None else frame.linked
    EI, GJ, EA = beams.stiffness.T
    layout = LiveLayout(
        solver=solver,
        units=axes.units,
        node_names=tuple(frame.node_names[row] for row in rows),
        coordinates=coordinates[rows],
        supported=supported[rows],
        element_names=tuple(beam.name for beam in beams.each),
        elements=np.searchsorted(rows, beams.nodes),
        lengths=metre * beams.lengths,
        sections=tuple(sections),
        EI=EI,
        GJ=GJ,
        scale=scale,
        exact=np.ones(len(EI), dtype=bool),
        carried=carried[rows],
        EA=EA,
        hung=np.asarray(((beams.offsets @ axes.up != 0) | np.isin(beams.nodes, linked)).any(axis=1)),
        offsets=metre * beams.offsets @ axes.turn.T,
        shear_flexibility=beams.shear_flexibility / axes.units.si(force=1),
        pinned=~(frame.held[rows, 3:] @ (axes.up == 0)),
    )
    return layout, rows


def stiffness_mismatch(layout: LiveLayout, beams: Beams, noun: str) -> list[Notice]:
    """The usual sign of wrong units or axes. `noun` is the engine's word for a mapped element."""
    ratios = layout.EI / [section.EI_uncracked for section in layout.sections]
    distance = np.abs(np.log(ratios))
    if not (count := np.count_nonzero(distance > np.log(_FAR))):
        return []
    worst, units = beams.each[distance.argmax()], layout.units
    others = f" (and {count - 1} more are far from theirs)" if count > 1 else ""
    scale = layout.scale
    effect = "its own value is scaled" if scale else "the section's value replaces it, unless scale=True"
    text = (
        f"{noun} {worst.name}: its own EI (E x {worst.property_names[0]}) is {ratios[distance.argmax()]:.4g} "
        f"times its section's uncracked EI{others}; check the units ({units.force}, {units.length}), "
        f"`up` and the local axes. If this is meant, {effect}"
    )
    return [notice_of("stiffness-mismatch", text)]
