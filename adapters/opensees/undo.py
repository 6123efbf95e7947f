"""What a run has changed in a model, so that it can be undone whichever attachment made the change."""

import secrets
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from adapters.opensees import forked_copy
from adapters.opensees.displaced_state import State
from adapters.opensees.element_properties import OWN_TAGS, read_property, write_properties
from adapters.opensees.live_session import Attached, settle
from adapters.opensees.load_patterns import factors_at
from adapters.opensees.openseespy_access import ops
from adapters.opensees.supports_and_ties import outline
from frames.solvers.errors import SolverError
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError


@dataclass(frozen=True, eq=False)
class Change:
    attached: Attached
    written: Array
    """(elements, 3): the properties that its beams were given."""
    found: State
    left: State
    factors: dict[int, float]
    """Of the patterns, as they were found."""
    outline: tuple[list[int], ...]


class Originals:
    """One for each model. An unused time series marks it, and `wipe` takes that away."""

    _latest: "Originals | None" = None

    def __init__(self) -> None:
        self._mark = OWN_TAGS - 1 - secrets.randbits(28)
        ops.timeSeries("Constant", self._mark)
        self.change: Change | None = None

    @classmethod
    def of_model(cls) -> "Originals":
        """Of the model that OpenSees holds."""
        if cls._latest is None or not cls._latest.is_held():
            cls._latest = cls()
        return cls._latest

    @classmethod
    def cracked_elements(cls) -> set[int]:
        """The tags of those that a run has changed, in the model that OpenSees holds."""
        change = cls._latest.change if cls._latest is not None and cls._latest.is_held() else None
        return {int(beam.name) for beam in change.attached.beams.each} if change else set()

    def is_held(self) -> bool:
        """Whether OpenSees still holds this model. It tells of a time series only by refusing another."""
        try:
            ops.timeSeries("Constant", self._mark)
        except ops.OpenSeesError:
            return True
        ops.remove("timeSeries", self._mark)
        return False

    def undo(self) -> None:
        """Put the stiffness back, and the state that was found, or that goes with the user's later work."""
        change, self.change = self.change, None
        if change is None:
            return
        existing = set(ops.getEleTags())
        for beam, written in zip(change.attached.beams.each, change.written, strict=True):
            if (tag := int(beam.name)) in existing:
                held = np.array([read_property(tag, name) for name in beam.property_names])
                # A value that the user has set since is theirs.
                write_properties(beam, np.where(held == written, beam.properties, held))
        # A model that has lost an element may still hold loads on it, which would crash OpenSees.
        if not existing.issuperset(ops.getEleLoadTags()):
            return
        now = State.read()
        untouched = _untouched(change, now)
        if untouched and forked_copy.AVAILABLE:
            restored = now.displacements.copy()
            restored[np.isin(now.tags, change.found.tags)] = change.found.displacements
            replace(now, displacements=restored).write()
        elif not (change.found if untouched else now).displacements.any():
            ops.reset()
            ops.setTime(now.time)
        elif outline() == change.outline:
            with suppress(SolverError, InputError):
                settle(change.attached, now.time)


def _untouched(change: Change, now: State) -> bool:
    """Whether the user has not analysed the model since it was changed."""
    if not set(now.tags).issuperset(change.left.tags):
        return False
    moved = now.displacements[np.isin(now.tags, change.left.tags)]
    factors = factors_at(now.time, change.factors.keys() & ops.getPatterns())
    same_load = all(factor == change.factors[tag] for tag, factor in factors.items())
    return same_load and np.array_equal(moved, change.left.displacements)
