"""What a `LiveModel` must offer, for a model built elsewhere. Units and signs are those of a `Solver`."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.units import Units
from stiffness.sections.creep_and_shrinkage import Environment
from stiffness.sections.section import AnySection


@dataclass(frozen=True)
class Forces:
    """Internal forces, each with a value for every place that was asked for."""

    moment: Array
    """Sagging positive, N m."""
    torque: Array
    """Positive where the twist grows along the element, N m."""
    shear: Array
    """dM/dx, N."""
    axial: Array
    """Tension positive, N."""


@dataclass(frozen=True)
class LiveTraffic:
    """A load that moves over a live model."""

    permanent: str
    """The combination that acts with every position."""
    labels: tuple[str, ...]
    """One for each position."""
    x: tuple[float, ...]
    """How far along each position is, m."""
    factors: tuple[Mapping[str, float], ...]
    """For each position, the factors on the load cases that it adds."""


@dataclass(frozen=True)
class LiveLayout:
    """The part of a live model that may crack. Its axes are turned so that z is up."""

    solver: str
    """The name of the program that holds the model."""
    units: Units
    """The model's own, for showing results. Everything here is in SI."""
    node_names: tuple[str, ...]
    """The mapped elements' nodes and every supported node."""
    coordinates: Array
    """(nodes, 3): x, y and z, m."""
    supported: Mask
    """(nodes,): those that have a reaction."""
    element_names: tuple[str, ...]
    """The mapped elements', which become the result's members."""
    elements: Indices
    """(elements, 2): first and second node."""
    lengths: Array
    """Flexible lengths, between any joint offsets, m."""
    sections: tuple[AnySection, ...]
    """One for each element."""
    EI: Array
    """The elements' own stiffness in vertical bending, as the user built them, N m2."""
    GJ: Array
    """Their own torsional stiffness, N m2."""
    scale: bool
    """Multiply the elements' own stiffness by the cracked ratios, instead of replacing it."""
    warnings: tuple[str, ...] = ()
    """From attaching; they are passed on to the result."""
    exact: Mask | None = None
    """Of a model without a `LiveSession`: the elements that take the `rotations` of `LiveModel.solve`."""
    carried: Mask | None = None
    """(nodes,): those that stand on a support, a column or a wall, where spans end; `supported` if None."""
    EA: Array | None = None
    """The elements' own axial stiffness, N. A model with a `LiveSession` must give it."""
    offsets: Array | None = None
    """(elements, 2, 3): from each node to that end of the flexible length, m."""
    shear_flexibility: Array | None = None
    """1/GAs for vertical shear, 1/N; 0 in an element that has no shear deformation."""
    combinations: Mapping[str, Any] = field(default_factory=dict)
    """Each a `frames.Combination` of the session's load cases. Without any, the model's own load is run."""
    environment: Environment | None = None
    """For combinations with an `age`."""
    traffic: Mapping[str, LiveTraffic] = field(default_factory=dict)
    """Moving loads, by name."""
    left_together: Indices | None = None
    """A number for each element. Those that share one can only be left with the same stiffness."""
    hung: Mask | None = None
    """The elements that a rigid link or a joint offset ties to another level, as a web is to its slab."""
    pinned: Mask | None = None
    """(nodes,): those at which no support holds a rotation about x or y; None if that is not known."""


@dataclass(frozen=True)
class LiveNodes:
    """What a live model's last solve gave at the nodes of its layout."""

    displacements: Array
    """(nodes, 3): uz in m, and rx and ry in rad."""
    reactions: Array
    """(nodes, 3): force up in N, and moments about x and y in N m."""
    imbalance: float
    """Reactions against loads over the whole model, relative to the loads."""
    total_load: float | None = None
    """Downwards, N: added up from the loads themselves, over the whole model."""
    total_reaction: float | None = None
    """Upwards, N: of every support, also those outside the layout."""


class LiveSession(ABC):
    """A live model during one run, with elements that take imposed deformations and so are exact.

    Best, it works on a copy. If not, `close` takes away all that it has added to the user's model.
    """

    @abstractmethod
    def set_load(self, factors: Mapping[str, float] | None) -> None:
        """Replace the load.

        Args:
            factors: The factor on each load case. None is the model's own load.
        """

    @abstractmethod
    def solve(self, stiffness: Array, imposed: Array) -> None:
        """One solve from the unloaded state; `SolverError` if it fails.

        Args:
            stiffness: (elements, 3): EI and GJ in N m2, and EA in N.
            imposed: (elements, 4), the deformations under no force: the two sagging end rotations from the
                chord and the twist, in rad, and the elongation, in m.
        """

    @abstractmethod
    def forces(self, elements: Indices, positions: Array) -> Forces:
        """Forces, span loads included, at given places.

        Args:
            elements: The element of each place, by its index in the layout.
            positions: Of each place, from 0 to 1 along its element.
        """

    @abstractmethod
    def nodes(self) -> LiveNodes:
        """Displacements and reactions."""

    def breaks(self) -> tuple[Indices, Array]:
        """The elements, and the positions from 0 to 1, at which any span load stands, starts or ends."""
        return np.zeros(0, dtype=np.intp), np.zeros(0)

    def warnings(self) -> tuple[str, ...]:
        """What the solves so far have found."""
        return ()

    def close(self) -> None:  # noqa: B027
        """Free whatever the session holds."""


class LiveModel(ABC):
    """A model that lives in a solver, with its own loads, and whose stiffness is changed in place.

    `redistribute` works through `open` and `keep`. Where there is no session, it works through
    `set_stiffness`, `solve`, `forces` and `nodes`, and each element has one EI.
    """

    @property
    @abstractmethod
    def layout(self) -> LiveLayout:
        """Fixed from the moment of attaching."""

    @abstractmethod
    def set_stiffness(self, EI: Array, GJ: Array) -> None:
        """Replace the stiffness of every element of the layout.

        Args:
            EI: Of each element, N m2.
            GJ: Of each element, N m2.
        """

    @abstractmethod
    def solve(self, rotations: Array | None = None) -> None:
        """One solve from the unloaded state, under the loads that the model holds now.

        Args:
            rotations: (elements, 2): what the ends of `exact` elements turn from the chord under no force,
                rad.
        """

    @abstractmethod
    def forces(self, positions: Array) -> Forces:
        """Forces, span loads included, at the same places along every element.

        Args:
            positions: From 0 to 1 along an element.
        """

    @abstractmethod
    def nodes(self) -> LiveNodes:
        """Displacements and reactions."""

    @abstractmethod
    def restore(self) -> None:
        """Put the original stiffness back, and the displacements and forces that go with it."""

    def open(self) -> LiveSession | None:
        """Begin a run, from the model as its user built it."""
        return None

    def keep(self, stiffness: Array) -> None:
        """After a session: leave the model with this stiffness.

        Args:
            stiffness: (elements, 3): EI and GJ in N m2, and EA in N.
        """
        self.set_stiffness(stiffness[:, 0], stiffness[:, 1])
