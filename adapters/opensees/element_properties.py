"""Reading and writing an element's properties."""

from collections.abc import Iterable

from adapters.live.mapped_beams import MappedBeam
from adapters.opensees.openseespy_access import ops

FIRST_OWN_TAG = 1_987_654_320
"""The first of the tags that crackgrid uses. It is far above any that a user would choose."""


def read_property(element: int, name: str) -> float:
    """Read a property that the element has. OpenSees answers any other name with an unrelated number."""
    ops.parameter(FIRST_OWN_TAG, "element", element, name)
    try:
        return float(ops.getParamValue(FIRST_OWN_TAG))
    finally:
        ops.remove("parameter", FIRST_OWN_TAG)


def write_properties(beam: MappedBeam, values: Iterable[float]) -> None:
    """Give an element its I in vertical bending, its J and its A, in the model's units."""
    # Not E and G, which also govern sideways and shear stiffness. No parameter objects are kept, as they
    # would crash OpenSees once the user removed an element.
    for name, value in zip(beam.property_names, values, strict=True):
        ops.setParameter("-val", float(value), "-ele", int(beam.name), name)
