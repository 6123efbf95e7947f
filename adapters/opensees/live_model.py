"""A user's OpenSees model as a live model: a run changes its stiffness, and can be undone."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from adapters.live.session_model import SessionModel
from adapters.opensees.attached_model import AttachedModel
from adapters.opensees.beam_elements import place
from adapters.opensees.copy_or_in_place import bring_to_equilibrium, open_session
from adapters.opensees.displaced_state import DisplacedState
from adapters.opensees.element_properties import read_property, write_properties
from adapters.opensees.load_patterns import apply_loads_at
from adapters.opensees.load_warnings import load_notices
from adapters.opensees.model_printout import Printout
from adapters.opensees.openseespy_access import ops, using_opensees
from adapters.opensees.supports_and_ties import fixed_dofs, topology
from adapters.opensees.undo import StiffnessChange, UndoRecord
from frames.solvers.errors import SolverError
from frames.solvers.live import LiveLayout, LiveSession
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError
from stiffness.inputs.notices import Notice


class OpenSeesModel(SessionModel):
    """The live model that `attach` gives for an OpenSees model or an ospgrillage deck."""

    def __init__(
        self,
        layout: LiveLayout,
        attached: AttachedModel,
        undo_record: UndoRecord,
        final_factors: Mapping[str, float] | None,
    ) -> None:
        """Take over a model that `read_model` has read.

        `final_factors` are the factors on the load cases whose displacements a run leaves in the model. None
        stands for the model's own load.
        """
        super().__init__(layout, attached.beams)
        self._attached, self._undo_record, self._final_factors = attached, undo_record, final_factors
        self._topology = topology()
        self._fixed_dofs = fixed_dofs()

    def open(self) -> LiveSession:
        with using_opensees():
            self._return_to_as_built()
            # A deck's load cases are not patterns, and were read when it was attached.
            review = self._new_notices if self._final_factors is None else None
            return open_session(self._attached, DisplacedState.read().time_to_solve, review)

    def _new_notices(self, printout: Printout) -> list[Notice]:
        """The warnings about loads that have changed since the model was attached."""
        notices = load_notices(printout, self._attached.axes.up, self._layout.combinations)
        return [notice for notice in notices if notice.text not in self._layout.warnings]

    def _write_stiffness(self, stiffness: Array) -> None:
        properties = self._beams.properties(stiffness)
        with using_opensees():
            self._return_to_as_built()
            before = DisplacedState.read()
            factors = apply_loads_at(before.time, ops.getPatterns())
            change = StiffnessChange(
                self._attached,
                properties,
                state_before=before,
                state_after=before,
                pattern_factors=factors,
                topology=self._topology,
            )
            self._undo_record.change = change
            for beam, values in zip(self._beams.each, properties, strict=True):
                write_properties(beam, values)
            # Patterns that only combinations have applied are not meant to act together.
            if before.analysed or self._final_factors is not None or not self._layout.combinations:
                bring_to_equilibrium(
                    self._attached, before.time if before.analysed else 1.0, self._final_factors
                )
                self._undo_record.change = replace(change, state_after=DisplacedState.read())

    def _undo_stiffness(self) -> None:
        with suppress(SolverError, InputError), using_opensees():
            if self._undo_record.is_held():
                self._undo_record.undo()

    def _return_to_as_built(self) -> None:
        """Undo any earlier run, and refuse a model that is no longer the one that was attached."""
        if not self._undo_record.is_held():
            raise SolverError(
                "the attached model has been wiped, and any model that OpenSees holds now is another "
                "one; call attach again"
            )
        self._undo_record.undo()
        if topology() != self._topology or fixed_dofs() != self._fixed_dofs or self._any_beam_reconnected():
            raise SolverError(
                "nodes, elements, supports or ties have changed since the model was attached; "
                "call attach again"
            )
        self._require_own_properties()

    def _any_beam_reconnected(self) -> bool:
        tags = self._attached.supports.tags
        return any(
            ops.eleNodes(int(beam.name)) != [tags[row] for row in beam.nodes] for beam in self._beams.each
        )

    def _require_own_properties(self) -> None:
        for beam in self._beams.each:
            names = ("E", "G", *beam.property_names)
            values = (*beam.moduli[:2], *beam.properties)
            for name, value in zip(names, values, strict=True):
                if read_property(int(beam.name), name) != value:
                    raise SolverError(
                        f"{place(int(beam.name))}: its {name} has changed since the model was attached; "
                        "call attach again"
                    )
