"""What the loop needs of a structure, wherever it came from."""

from abc import ABC, abstractmethod

from frames.elements.elements import Elements
from frames.elements.state import LinearLaw, Solution
from frames.elements.state_determination import StateDetermination
from frames.elements.tangent import Tangent
from frames.solvers.live import LiveNodes
from stiffness.inputs.arrays import Array


class ContactError(Exception):
    """The supports that only push cannot carry the load."""


class System(ABC):
    """A structure under one load."""

    elements: Elements
    solves: int = 0
    """Every linear solve so far."""
    lifted: frozenset[int] = frozenset()
    """The supports that the structure has left, counted among `elements.supported`."""
    settlement: float = 0.0
    """The largest under any support, m."""

    @abstractmethod
    def solve_prisms(self, stiffness: Array) -> Solution:
        """With (2, elements) values of EI and GJ. This is the first solve under any load."""

    @abstractmethod
    def flexibility(self, law: StateDetermination, tangent: Tangent) -> Array:
        """(3, 3, elements): the nearest to the tangent's that the solver can take."""

    @abstractmethod
    def solve(self, law: LinearLaw) -> Solution:
        """With a law whose flexibility came from `flexibility`."""

    @abstractmethod
    def nodes(self) -> LiveNodes:
        """From the last solve: displacements of all nodes, and reactions of the supported ones."""

    def in_contact(self, solution: Solution) -> Solution:
        """Repeat the last solve until each support that may lift either pushes or is clear of its node.

        Returns the last solve's `solution` itself if that is so already, or raises `ContactError`.
        """
        return solution

    def pulls(self, nodes: LiveNodes) -> dict[str, float]:
        """The supports that hold the structure down without being meant to, and their forces in N."""
        return {}


class AxialSystem(System):
    """A structure in space, whose elements' axial forces are unknown too."""

    EA: Array
    """Of each element, uncracked. `solve` and `solve_prisms` use it."""
    elongation: Array
    """Of each element, in the last solve."""

    @abstractmethod
    def solve_stretched(self, law: LinearLaw, EA: Array, elongation: Array) -> Solution:
        """As `solve`, with each element's `EA`, and its `elongation` under no force."""
