"""A user's OpenSees model, which a run leaves as it found it, but for its stiffness."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from adapters.live.session_model import SessionModel
from adapters.opensees.beam_elements import place
from adapters.opensees.displaced_state import State
from adapters.opensees.element_properties import read_property, write_properties
from adapters.opensees.live_session import Attached, settle, working_model
from adapters.opensees.load_patterns import factors_at
from adapters.opensees.load_warnings import load_notices
from adapters.opensees.model_printout import Printout
from adapters.opensees.openseespy_access import ops, talking
from adapters.opensees.supports_and_ties import outline
from adapters.opensees.undo import Change, Originals
from frames.solvers.errors import SolverError
from frames.solvers.live import LiveLayout, LiveSession
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError
from stiffness.inputs.notices import Notice


class OpenSeesModel(SessionModel):
    """Made by `attach`."""

    def __init__(
        self, layout: LiveLayout, attached: Attached, originals: Originals, shown: Mapping[str, float] | None
    ) -> None:
        """`shown` are the factors of the load whose displacements the model is left with; None is its own."""
        super().__init__(layout, attached.beams)
        self._attached, self._originals, self._shown = attached, originals, shown
        self._outline = outline()

    def open(self) -> LiveSession:
        with talking():
            self._as_built()
            # A deck's load cases are not patterns, and were read when it was attached.
            review = self._new_notices if self._shown is None else None
            return working_model(self._attached, State.read().time_to_solve, review)

    def _new_notices(self, printout: Printout) -> list[Notice]:
        """About loads that have changed since the model was attached."""
        notices = load_notices(printout, self._attached.axes.up, self._layout.combinations)
        return [notice for notice in notices if notice.text not in self._layout.warnings]

    def _give(self, stiffness: Array) -> None:
        properties = self._beams.properties(stiffness)
        with talking():
            self._as_built()
            found = State.read()
            factors = factors_at(found.time, ops.getPatterns())
            change = Change(self._attached, properties, found, found, factors, self._outline)
            self._originals.change = change
            for beam, values in zip(self._beams.each, properties, strict=True):
                write_properties(beam, values)
            # Patterns that only combinations have applied are not meant to act together.
            if found.analysed or self._shown is not None or not self._layout.combinations:
                settle(self._attached, found.time if found.analysed else 1.0, self._shown)
                self._originals.change = replace(change, left=State.read())

    def _put_back(self) -> None:
        with suppress(SolverError, InputError), talking():
            if self._originals.is_held():
                self._originals.undo()

    def _as_built(self) -> None:
        """Undo any earlier run, and refuse a model that is no longer the one that was attached."""
        if not self._originals.is_held():
            raise SolverError(
                "the attached model has been wiped, and any model that OpenSees holds now is another "
                "one; call attach again"
            )
        self._originals.undo()
        tags = self._attached.supports.tags
        if outline() != self._outline or any(
            ops.eleNodes(int(beam.name)) != [tags[row] for row in beam.nodes] for beam in self._beams.each
        ):
            raise SolverError(
                "nodes, elements, supports or ties have changed since the model was attached; "
                "call attach again"
            )
        for beam in self._beams.each:
            names, values = ("E", "G", *beam.property_names), (*beam.moduli[:2], *beam.properties)
            for name, value in zip(names, values, strict=True):
                if read_property(int(beam.name), name) != value:
                    raise SolverError(
                        f"{place(int(beam.name))}: its {name} has changed since the model was attached; "
                        "call attach again"
                    )
