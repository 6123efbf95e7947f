"""Recording what a run has changed in a model, so that any later attachment can undo it."""

import secrets
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from adapters.opensees import forked_copy
from adapters.opensees.attached_model import AttachedModel
from adapters.opensees.copy_or_in_place import bring_to_equilibrium
from adapters.opensees.displaced_state import DisplacedState
from adapters.opensees.element_properties import FIRST_OWN_TAG, read_property, write_properties
from adapters.opensees.load_patterns import apply_loads_at
from adapters.opensees.openseespy_access import ops
from adapters.opensees.supports_and_ties import topology
from frames.solvers.errors import SolverError
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError


@dataclass(frozen=True, eq=False)
class StiffnessChange:
    """The stiffness that a run has left in a model, and the model's state before and after."""

    attached: AttachedModel
    written: Array
    """(elements, 3): the I, J and A that the mapped beams were given."""
    state_before: DisplacedState
    state_after: DisplacedState
    pattern_factors: dict[int, float]
    """The factor of each load pattern before the change, by its tag."""
    topology: tuple[list[int], ...]


class UndoRecord:
    """The last change that a run has made to one model.

    An unused time series marks the model. `wipe` removes it, so a later model is not taken for this one.
    """

    _latest: "UndoRecord | None" = None

    def __init__(self) -> None:
        self._marker_tag = FIRST_OWN_TAG - 1 - secrets.randbits(28)
        ops.timeSeries("Constant", self._marker_tag)
        self.change: StiffnessChange | None = None

    @classmethod
    def of_model(cls) -> "UndoRecord":
        """The record of the model that OpenSees holds. It is made, and the model marked, if there is none."""
        if cls._latest is None or not cls._latest.is_held():
            cls._latest = cls()
        return cls._latest

    @classmethod
    def cracked_elements(cls) -> set[int]:
        """The tags of the elements that a run has changed, in the model that OpenSees holds."""
        change = cls._latest.change if cls._latest is not None and cls._latest.is_held() else None
        return {int(beam.name) for beam in change.attached.beams.each} if change else set()

    def is_held(self) -> bool:
        """Whether OpenSees still holds this model. It tells of a time series only by refusing another."""
        try:
            ops.timeSeries("Constant", self._marker_tag)
        except ops.OpenSeesError:
            return True
        ops.remove("timeSeries", self._marker_tag)
        return False

    def undo(self) -> None:
        """Put the stiffness back, and the state that was found, or that goes with the user's later work."""
        change, self.change = self.change, None
        if change is None:
            return
        existing = set(ops.getEleTags())
        _restore_properties(change, existing)
        # A model that has lost an element may still hold loads on it, which would crash OpenSees.
        if existing.issuperset(ops.getEleLoadTags()):
            _restore_state(change)


def _restore_properties(change: StiffnessChange, existing_elements: set[int]) -> None:
    for beam, written in zip(change.attached.beams.each, change.written, strict=True):
        if (tag := int(beam.name)) in existing_elements:
            current = np.array([read_property(tag, name) for name in beam.property_names])
            # A value that the user has set since is theirs.
            write_properties(beam, np.where(current == written, beam.properties, current))


def _restore_state(change: StiffnessChange) -> None:
    """Write back the displacements from before the change, or solve again where that cannot be done."""
    now = DisplacedState.read()
    untouched = _not_analysed_since(change, now)
    wanted = change.state_before if untouched else now
    if untouched and forked_copy.AVAILABLE:
        restored = now.displacements.copy()
        restored[np.isin(now.tags, wanted.tags)] = wanted.displacements
        replace(now, displacements=restored).write()
    elif not wanted.displacements.any():
        ops.reset()
        ops.setTime(now.time)
    elif topology() == change.topology:
        with suppress(SolverError, InputError):
            bring_to_equilibrium(change.attached, now.time)


def _not_analysed_since(change: StiffnessChange, now: DisplacedState) -> bool:
    """Whether the user has not analysed the model since it was changed."""
    if not set(now.tags).issuperset(change.state_after.tags):
        return False
    moved = now.displacements[np.isin(now.tags, change.state_after.tags)]
    factors = apply_loads_at(now.time, change.pattern_factors.keys() & ops.getPatterns())
    same_load = all(factor == change.pattern_factors[tag] for tag, factor in factors.items())
    return same_load and np.array_equal(moved, change.state_after.displacements)
