"""The stage of a load: the age of the concrete, and the cracks and strains that earlier loads have left."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from stiffness.inputs.arrays import Array
from stiffness.response.crack_history import History
from stiffness.sections.creep_and_shrinkage import Environment, creep_coefficient, shrinkage_strain
from stiffness.sections.section import Section


@dataclass(frozen=True)
class Age:
    """The creep and shrinkage of a combination.

    They are given as numbers, or follow from `days` in an `environment`, or are ACI 318's `multiplier`.
    """

    creep: float = 0.0
    shrinkage: float = 0.0
    multiplier: float = 0.0
    days: float | None = None
    environment: Environment | None = None

    def creep_of(self, section: Section) -> float:
        """The section's creep coefficient. Where the age gives none, it is the concrete's own."""
        if self.days is None:
            return self.creep or section.concrete.creep
        return creep_coefficient(section, self.environment or Environment(), self.days)

    def shrinkage_of(self, section: Section) -> float:
        """The section's free shrinkage since casting, shortening positive."""
        if self.days is None:
            return self.shrinkage
        return shrinkage_strain(section, self.environment or Environment(), self.days)


@dataclass(frozen=True, eq=False)
class LongTermStrains:
    """The strains that creep and shrinkage have added under a sustained load. They stay under later loads."""

    cracked: Array
    """(2, stations): curvature and rate of twist in the cracked structure, 1/m."""
    uncracked: Array
    """(2, stations): the strains in the uncracked structure, which results show beside the cracked one."""
    elongation: Array | None = None
    """Where axial stiffness may crack: the elongation that has been added to each element, m."""
    axial_share: Array | None = None
    """With `elongation`: the share of its cracked axial law that each element had under that load."""


@dataclass(frozen=True, eq=False)
class Stage:
    """All that decides the laws for one load. The default is a structure that has never been loaded."""

    age: Age = Age()
    history: History | None = None
    """The cracks of earlier loads."""
    long_term_strains: LongTermStrains | None = None
    """If these are given, the load has short-term laws, and `age` counts only for the width of cracks."""
    cases: Mapping[str, float] = field(default_factory=dict)
    """The combination's factor on each load case. The force of a tendon takes the factor of its case."""
