"""Reading and writing an element's properties."""

from collections.abc import Iterable

from adapters.live.mapped_beams import Beam
from adapters.opensees.openseespy_access import ops

OWN_TAGS = 1_987_654_320
"""From here up, far above any tag that a user would choose, tags are crackgrid's."""


def read_property(element: int, name: str) -> float:
    """The element must have this property: OpenSees answers an unknown name with an unrelated number."""
    ops.parameter(OWN_TAGS, "element", element, name)
    try:
        return float(ops.getParamValue(OWN_TAGS))
    finally:
        ops.remove("parameter", OWN_TAGS)


def write_properties(beam: Beam, values: Iterable[float]) -> None:
    """I in vertical bending, J and A."""
    # Not E and G, which also govern sideways and shear stiffness. No parameter objects are kept, as they
    # would crash OpenSees once the user removed an element.
    for name, value in zip(beam.property_names, values, strict=True):
        ops.setParameter("-val", float(value), "-ele", int(beam.name), name)
