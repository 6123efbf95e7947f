"""The tables of concrete and steel."""

from dataclasses import replace
from typing import Annotated, Any, Literal, TypeVar

from frames.modelfile.declared_table import NO_ENTRIES, DeclaredTable, NamedEntries
from frames.modelfile.table import Table
from frames.modelfile.value_types import Number, Stress, Text, UnitWeight, any_case
from stiffness.inputs.errors import InputError, Problems
from stiffness.inputs.message_units import quoted
from stiffness.sections.concrete_grades import mean_values
from stiffness.sections.materials import TENSIONS, Concrete, Steel

Material = TypeVar("Material", Concrete, Steel)

_WEAKEST_FC_PA = 10e6
"""The code's formula for fct falls to nothing at fc = 8 MPa."""


class ConcreteTable(Table):
    """A concrete: by `grade`, by `E` and `fct`, or by `fc`. Values given beside a grade override it."""

    grade: Text | None = None
    """Such as "C30/37"."""
    fc: Stress | None = None
    """Mean cylinder strength, in stress units."""
    fct: Stress | None = None
    """Mean tensile strength, in stress units."""
    E: Stress | None = None
    """Secant modulus, in stress units."""
    nu: Number | None = None
    """Poisson's ratio; 0.2 by default."""
    unit_weight: UnitWeight | None = None
    """In force/length^3; 25 kN/m3 by default."""
    tension: Annotated[Literal["axial", "flexural"], any_case("tension", TENSIONS)] | None = None
    """Bending cracks a section at fct ("axial", the default) or at EN 1992's fctm,fl ("flexural")."""

    def build(self) -> Concrete:
        values, problems = self.given("grade"), Problems()
        # Any sound concrete serves as the base: what is not given is worked out below.
        concrete = Concrete(E=30e9, fct=3e6)
        if self.grade is not None:
            with problems.at():
                concrete = Concrete.from_grade(self.grade)
        elif self.fc is None and (self.E is None or self.fct is None):
            problems.add(InputError('give a grade such as "C30/37", or fc, or both E and fct'))
        with problems.at():
            concrete = _overridden(concrete, values)
        problems.raise_any()
        if self.grade is None and self.fc is not None and not (self.E and self.fct):
            if self.fct is None and self.fc < _WEAKEST_FC_PA:
                least = quoted(_WEAKEST_FC_PA, ".4g", stress=1)
                raise InputError(f"must be given where fc is under {least}, which no code covers", "fct")
            fct, E = mean_values(max(self.fc, _WEAKEST_FC_PA) if self.E else self.fc)
            concrete = replace(concrete, fct=self.fct or fct, E=self.E or E)
        if concrete.fc is not None and concrete.fct > concrete.fc / 3:
            raise InputError("is over a third of fc, which no concrete reaches; check both values", "fct")
        return concrete


class SteelTable(DeclaredTable, declares=Steel):
    """The steel of bars and stirrups."""

    def build(self, entries: NamedEntries = NO_ENTRIES) -> Steel:
        return _overridden(Steel(), self.given())


def _overridden(material: Material, values: dict[str, Any]) -> Material:
    """The material with these values. They are put in one at a time, so that each wrong one is reported."""
    problems = Problems()
    for key, value in values.items():
        with problems.at():
            material = replace(material, **{key: value})
    problems.raise_any()
    return material
