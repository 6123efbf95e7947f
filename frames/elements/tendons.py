"""A model's tendons at the stations, and the prestress that they give under one combination."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stiffness.inputs.arrays import Array, Indices
from stiffness.sections.tendons import TendonLayout


@dataclass(frozen=True, eq=False)
class PlacedTendons:
    """All tendons of a model, before any combination's factors."""

    layout: TendonLayout
    """The tendons at every station."""
    cases: tuple[str, ...]
    """The names of the load cases that have tendons."""
    case: Indices
    """(tendons at one station, stations): the load case of each tendon, as an index in `cases`."""

    def factors(self, cases: Mapping[str, float]) -> tuple[float, ...]:
        """The factor on each of the tendons' load cases, out of a combination's factors by name."""
        return tuple(float(cases.get(case, 0)) for case in self.cases)

    def factored(self, factors: Array) -> TendonLayout:
        """The layout with its forces multiplied by `factors`, which has one for each of `cases`."""
        return replace(self.layout, force=self.layout.force * factors[self.case])


@dataclass(frozen=True, eq=False)
class Prestress:
    """The prestress in one combination."""

    layout: TendonLayout
    """The tendons at every station, with their factored forces."""
    secondary: Array
    """(4, stations): the forces in the uncracked structure under prestress alone."""

    @cached_property
    def force(self) -> Array:
        """The force of all the tendons together at each station, N."""
        return np.asarray(self.layout.force.sum(axis=0))
