"""Members and supports."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from frames.model.arcs import Arc
from stiffness.inputs.errors import InputError, unknown
from stiffness.inputs.validation import listed, require_finite, require_kind, require_not_negative
from stiffness.sections.cracks import Crack
from stiffness.sections.section import AnySection

DOFS = ("z", "rx", "ry")
RELEASES = ("moment", "torque")


@dataclass(frozen=True)
class Segment:
    """A stretch of a member with another section: curtailed bars or, with `end_section`, a haunch.

    Args:
        start: From the member's first node, m.
        end: From the same node, m.
        section: Of the stretch, or of a haunch at `start`.
        end_section: Of a haunch at `end`, to which `section` passes linearly. It must be of the same kind,
            with as many bars.
    """

    start: float
    end: float
    section: AnySection
    end_section: AnySection | None = None


@dataclass(frozen=True)
class SurveyedCracks:
    """Cracks that are there before any load.

    Args:
        crack: Their face, height and spacing.
        start: From the member's first node, m.
        end: From the same node, m; None is the member's end.
    """

    crack: Crack
    start: float = 0.0
    end: float | None = None


@dataclass(frozen=True)
class Release:
    """What the ends of a member do not pass to their nodes.

    Args:
        start: Of "moment" and "torque", at its first node.
        end: Likewise at its last node.
    """

    start: tuple[str, ...] = ()
    end: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for key in ("start", "end"):
            given = getattr(self, key)
            forces = (given,) if isinstance(given, str) else listed(given, key)
            object.__setattr__(self, key, forces)
            for force in forces:
                if force not in RELEASES:
                    raise unknown("release", force, RELEASES, key)


@dataclass(frozen=True)
class Member:
    """A beam between two nodes: straight, or a circular arc in plan. Distances run along it.

    Args:
        start: The name of its first node.
        end: The name of its last node.
        section: Wherever no segment gives another.
        segments: Stretches with other sections.
        cracks: Those that are there before any load.
        axial: A given force in N, tension positive, for the section laws: a grillage finds none of its own.
        weight: Self-weight in N/m, in place of the section's; 0 where another member already carries it.
        group: A label for reports, such as "edge beam".
        release: The forces that its ends do not carry.
        through: Any (x, y) on its arc between the ends, m; None is straight.
    """

    start: str
    end: str
    section: AnySection
    segments: tuple[Segment, ...] = ()
    cracks: tuple[SurveyedCracks, ...] = ()
    axial: float = 0.0
    weight: float | None = None
    group: str = ""
    release: Release | None = None
    through: tuple[float, float] | None = None

    def arc(self, nodes: Mapping[str, tuple[float, float]]) -> Arc:
        """Its line in plan.

        Args:
            nodes: Its model's (x, y) by name, m.
        """
        return Arc.of(nodes[self.start], nodes[self.end], self.through)


@dataclass(frozen=True)
class ColumnHead(Member):
    """A rigid member that the floor generator puts over a column with a size. It is part of the support."""


@dataclass(frozen=True)
class Support:
    """How a node is held. A degree of freedom is fixed, sprung or free.

    Args:
        fixed: The degrees of freedom that are held, of "z", "rx" and "ry".
        kz: A vertical spring, N/m.
        krx: A spring about x, N m/rad.
        kry: A spring about y, N m/rad.
        angle: Turns its x and y anticlockwise in plan, rad. Reactions stay in the plan's axes.
        lifts: It only pushes, and the node may rise clear of it. Its rotations stay as they are held.
        anchored: It is built to hold the structure down, so that uplift needs no warning.
    """

    fixed: tuple[str, ...] = ("z",)
    kz: float = 0.0
    krx: float = 0.0
    kry: float = 0.0
    angle: float = 0.0
    lifts: bool = False
    anchored: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "fixed", (self.fixed,) if isinstance(self.fixed, str) else tuple(self.fixed))
        for dof in self.fixed:
            if dof not in DOFS:
                raise unknown("degree of freedom", dof, DOFS)
        for dof, spring in zip(DOFS, self.springs, strict=True):
            require_not_negative(spring, f"k{dof}")
            if spring and dof in self.fixed:
                raise InputError(f"{dof} is fixed, so this spring would do nothing; keep one", f"k{dof}")
        require_finite(self.angle, "angle")
        if abs(self.angle) > 2 * math.pi + 1e-9:
            raise InputError(
                "is more than a full turn; it is in degrees in a file, and radians in Python", "angle"
            )
        for key in ("lifts", "anchored"):
            require_kind(getattr(self, key), bool, key)
            if getattr(self, key) and not self.holds_z:
                raise InputError('it needs a support that holds z: fix "z", or give a spring kz', key)
        if self.lifts and self.anchored:
            raise InputError("a support that lifts is not anchored; keep one", "anchored")

    @property
    def holds_z(self) -> bool:
        """Whether it holds z, rigidly or by a spring."""
        return "z" in self.fixed or self.kz > 0

    @property
    def springs(self) -> tuple[float, float, float]:
        """`kz` in N/m, then `krx` and `kry` in N m/rad."""
        return self.kz, self.krx, self.kry
