"""The pieces of beam or strip that run along a floor's grid lines, each from one crossing to the next."""

from dataclasses import dataclass, field
from enum import Enum, auto

from frames.generators.floor.grid_lines import Crossing
from stiffness.sections.section import AnySection


class Origin(Enum):
    """The part of a floor's description that a piece comes from."""

    EDGE_BEAM = auto()
    INNER_BEAM = auto()
    RIB = auto()
    LISTED_BEAM = auto()
    SLAB = auto()


@dataclass(frozen=True)
class Piece:
    """A beam or a strip between two neighbouring crossings. Equal pieces in a row can form one member."""

    section: AnySection
    group: str
    """The label for reports. A user's beam may carry any, so it does not say what the piece is."""
    origin: Origin = field(compare=False)
    thickness: float | None = None
    """The thickness of the slab at a beam, m; None is the slab's usual one."""
    head: AnySection | None = None
    """Over a column, the stiff section that takes the place of `section`, which still gives the weight."""

    @property
    def is_beam(self) -> bool:
        """Whether the piece is a beam or a rib, and not a part of the slab."""
        return self.origin is not Origin.SLAB


Pieces = dict[tuple[int, int], Piece]
"""The pieces along one axis, by (line, cell). A cell has the index of the line across at which it starts."""


def crossing_on(axis: int, line: int, across: int) -> Crossing:
    """The crossing of a `line` that runs along `axis` with the line `across` it, both given as indices."""
    return (line, across) if axis else (across, line)


def end_crossings(pieces: Pieces, axis: int) -> set[Crossing]:
    """The crossings at the ends of the pieces that run along `axis`."""
    return {crossing_on(axis, line, cell + end) for line, cell in pieces for end in (0, 1)}
