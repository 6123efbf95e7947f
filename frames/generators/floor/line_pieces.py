"""What runs along a floor's lines, from each crossing to the next."""

from dataclasses import dataclass

from frames.generators.floor.grid_lines import Index
from stiffness.sections.section import AnySection


@dataclass(frozen=True)
class Step:
    section: AnySection
    group: str
    beam: bool = True
    thickness: float | None = None
    """Of the slab at a beam."""
    head: AnySection | None = None
    """Over a column, the stiff section that takes the place of `section`, which still gives the weight."""


Steps = dict[tuple[int, int], Step]
"""What runs along one axis, by its line and by the line across at which it starts."""


def crossing(axis: int, line: int, along: int) -> Index:
    """The crossing on a `line` that runs along `axis`."""
    return (line, along) if axis else (along, line)


def crossings(steps: Steps, axis: int) -> set[Index]:
    """Those that lie on the steps."""
    return {crossing(axis, line, k + end) for line, k in steps for end in (0, 1)}
