"""What time and earlier loads have done to the structure that a load finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from stiffness.inputs.arrays import Array
from stiffness.response.crack_history import History
from stiffness.sections.creep_and_shrinkage import Environment, creep_coefficient, shrinkage_strain
from stiffness.sections.section import Section


@dataclass(frozen=True)
class Age:
    """Creep and shrinkage, as in `Combination`: given, or from `days` in an `environment`, or ACI's."""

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
    """(2, stations): the curvature and twist that creep and shrinkage have added under a sustained load."""

    cracked: Array
    uncracked: Array
    """The same in the uncracked state, which results show beside the cracked one."""


@dataclass(frozen=True, eq=False)
class Stage:
    """All that decides the laws for one load. The default is a structure that has never been loaded."""

    age: Age = Age()
    history: History | None = None
    """The cracks of earlier loads."""
    long_term_strains: LongTermStrains | None = None
    """With it the load meets short-term laws, and `age` counts only for the width of cracks."""
    cases: Mapping[str, float] = field(default_factory=dict)
    """The factors of the combination, which tendons take."""
