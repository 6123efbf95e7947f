"""What `attach` has read of an OpenSees model, for the runs that follow."""

from collections.abc import Mapping
from dataclasses import dataclass

from adapters.live.mapped_beams import MappedBeams
from adapters.live.model_axes import ModelAxes
from adapters.opensees.load_patterns import NodeLoads
from adapters.opensees.rigid_body_modes import FreeMovements
from adapters.opensees.supports_and_ties import SupportsAndTies
from stiffness.inputs.arrays import Indices


@dataclass(frozen=True, eq=False)
class AttachedModel:
    """The parts of a model that must not change between attaching and a run."""

    beams: MappedBeams
    supports: SupportsAndTies
    free_movements: FreeMovements
    axes: ModelAxes
    layout_rows: Indices
    """The rows of the layout's nodes, among those of `supports`."""
    cases: Mapping[str, NodeLoads]
    """Load cases that are not among the model's patterns, by name."""
