"""A span: the part of a structure that an engineer names, and whose deflection is checked as one."""

from dataclasses import dataclass
from typing import Literal

SpanKind = Literal["beam", "girder", "cantilever", "panel", "wall", "edge"]
"""See `Span.kind`."""


@dataclass(frozen=True)
class Span:
    """A beam between its supports, a girder's span, a cantilever or a slab panel.

    Attributes:
        name: A name such as "beam B1-B2", "G2 span 1", "cantilever B-C", "panel A1-B2" or
            "cantilever slab B3-D3". One that a check's `between` names is "span A3-B3", and is a beam.
        kind: "beam", "girder", "cantilever", "panel", "edge" for a slab's free edge, or "wall" for a beam
            that lies on a wall.
        members: The names of its members, in order along a line. A strip between two panels is in both.
        supports: The nodes from which its deflection is measured.
        length: The length that a limit of span/n divides, m.
        nodes: The nodes in order along a line, one more than `members`. Empty for a slab.
        outline: The corners of a slab, or the ends of its edge, as (x, y) in m. Empty for a line.
        on_supports: Whether all of `supports` are bearings, columns or walls. False if a beam carries it.
    """

    name: str
    kind: SpanKind
    members: tuple[str, ...]
    supports: tuple[str, ...]
    length: float
    nodes: tuple[str, ...] = ()
    outline: tuple[tuple[float, float], ...] = ()
    on_supports: bool = False
