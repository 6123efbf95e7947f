"""A member's cross-section: reinforced concrete, or elastic with a given stiffness."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError, Problems
from stiffness.inputs.validation import require_kind, require_not_negative, require_positive, wrong_type
from stiffness.sections.bar_layout import misplaced_bars
from stiffness.sections.materials import Concrete, Steel
from stiffness.sections.reinforcement import MAX_BARS, Bar, Face, Stirrups
from stiffness.sections.shapes import Shape
from stiffness.sections.uncracked_section import (
    Transformed,
    fibre_distance,
    gross_section,
    transformed_section,
)


@dataclass(frozen=True)
class Section:
    """A reinforced concrete section.

    Args:
        shape: The concrete outline.
        concrete: The concrete's properties.
        bars: The longitudinal bars.
        stirrups: The closed stirrups, if there are any.
        steel: The steel of the bars and the stirrups.
        name: The name used in messages. It takes no part in comparisons.
    """

    shape: Shape
    concrete: Concrete
    bars: tuple[Bar, ...] = ()
    stirrups: Stirrups | None = None
    steel: Steel = field(default_factory=Steel)
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self.bars, Iterable):
            raise wrong_type(self.bars, "a tuple of bars", "bars")
        object.__setattr__(self, "bars", tuple(self.bars))
        self._check_types()
        if len(self.bars) > MAX_BARS:
            raise InputError(f"{len(self.bars)} bars are more than the limit of {MAX_BARS}", "bars")
        problems = Problems()
        for i, cause, _ in misplaced_bars(self.shape, self.bars):
            problems.add(InputError(cause, f"bars[{i}]"))
        if self.stirrups:
            with problems.at("stirrups"):
                self.stirrups.check_fits(self.shape)
        problems.raise_any()

    def _check_types(self) -> None:
        parts = [
            ("shape", self.shape, Shape),
            ("concrete", self.concrete, Concrete),
            ("steel", self.steel, Steel),
        ]
        parts += [] if self.stirrups is None else [("stirrups", self.stirrups, Stirrups)]
        for place, part, kind in parts:
            require_kind(part, kind, place)
        for i, bar in enumerate(self.bars):
            if not isinstance(bar, Bar):
                cure = (
                    "; join rows with +, as in bar_row(...) + bar_row(...)" if isinstance(bar, tuple) else ""
                )
                raise InputError(f"expected a Bar, not {type(bar).__name__}{cure}", f"bars[{i}]")

    @cached_property
    def _transformed(self) -> Transformed:
        return transformed_section(self.shape, self.bars, self.steel.E / self.concrete.modulus)

    @cached_property
    def EI_uncracked(self) -> float:
        """The bending stiffness of the transformed section, about its own centroid, N m2."""
        return self.concrete.modulus * self._transformed.inertia

    @cached_property
    def GJ_uncracked(self) -> float:
        """G times Saint-Venant's constant of the concrete outline, N m2; b t^3/6 for a slab strip."""
        from stiffness.elasticity.saint_venant import torsion_constant

        if self.shape.kind == "slab":
            return self.concrete.G * self.shape.area * self.shape.height**2 / 6
        return self.concrete.G * torsion_constant(self.shape.polygon)

    @property
    def weight(self) -> float:
        """The self-weight per unit length, N/m."""
        return self.shape.area * self.concrete.unit_weight

    def with_creep(self, creep: float) -> "Section":
        """A copy of this section at the effective modulus E/(1 + creep).

        Args:
            creep: The creep coefficient.
        """
        if creep == self.concrete.creep:
            return self
        return replace(self, concrete=replace(self.concrete, creep=creep))


@dataclass(frozen=True)
class ElasticSection:
    """A section that neither cracks nor creeps.

    Args:
        EI: The bending stiffness, N m2.
        GJ: The torsional stiffness, N m2.
        weight: The self-weight per unit length, N/m.
        name: The name used in messages. It takes no part in comparisons.
    """

    EI: float
    GJ: float
    weight: float = 0.0
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        require_positive(self.EI, "EI")
        require_not_negative(self.GJ, "GJ")
        require_not_negative(self.weight, "weight")

    @property
    def EI_uncracked(self) -> float:
        """The bending stiffness, which is always `EI`, N m2."""
        return self.EI

    @property
    def GJ_uncracked(self) -> float:
        """The torsional stiffness, which is always `GJ`, N m2."""
        return self.GJ


AnySection = Section | ElasticSection
"""A section that cracks, or one that does not."""


def uncracked_section(section: Section) -> Transformed:
    """State I, with the modular ratio at the effective modulus."""
    return section._transformed


def bending_strength(section: Section) -> float:
    """The tensile stress at which a face cracks: fct, or fctm,fl (EN 1992-1-1, eq. 3.23), in Pa."""
    concrete = section.concrete
    size_factor = max(1.6 - section.shape.height, 1) if concrete.tension == "flexural" else 1
    return concrete.fct * size_factor


def cracking_moment(section: Section, face: Face, axial: Array) -> Array:
    """The moment that, with `axial`, brings `face` to the tensile strength, N m."""
    uncracked = uncracked_section(section)
    section_modulus = uncracked.inertia / fibre_distance(section.shape, uncracked.centroid, face)
    return (bending_strength(section) - axial / uncracked.area) * section_modulus


def gross_stiffness(section: AnySection) -> tuple[float, float]:
    """The short-term EI of the concrete alone, and the uncracked GJ, N m2: what modifiers multiply."""
    if not isinstance(section, Section):
        return section.EI, section.GJ
    return section.concrete.E * gross_section(section.shape).inertia, section.with_creep(0).GJ_uncracked
