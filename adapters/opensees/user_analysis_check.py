"""Checking that the model which crackgrid solves is the one that its user has analysed."""

from contextlib import closing, suppress

import numpy as np

from adapters.live.displacement_comparison import displacement_mismatch
from adapters.opensees.attached_model import AttachedModel
from adapters.opensees.beam_elements import ELASTIC, TIMOSHENKO, place
from adapters.opensees.copy_or_in_place import open_session
from adapters.opensees.displaced_state import DisplacedState
from adapters.opensees.live_session import largest_forces
from adapters.opensees.load_patterns import apply_loads_at
from adapters.opensees.model_printout import Printout
from adapters.opensees.openseespy_access import ops
from frames.solvers.errors import SolverError
from stiffness.inputs.errors import InputError
from stiffness.inputs.notices import Notice, notice_of

_MISMATCH_CAUSES = (
    "look for loads or supports that have changed since, a transient or nonlinear history, a tie that your "
    "constraint handler ignores, or the Linear algorithm on a nonlinear or force-based model"
)


def check_user_analysis(attached: AttachedModel, printout: Printout) -> list[Notice]:
    """Solve an analysed model again from rest, and warn if it differs or carries force with no load.

    Call this before anything applies the loads anew: it reads the factors of the user's last analysis.

    Raises:
        InputError: An element was added after an analysis.
    """
    users = DisplacedState.read()
    if not users.displacements.any():
        return []
    last_applied = {tag: ops.getLoadFactor(tag) for tag in printout.plain_patterns}
    due = apply_loads_at(users.time, last_applied)
    # A pattern that was added after the analysis has never been applied.
    comparable = not any(due[tag] and not factor for tag, factor in last_applied.items())
    under_load, notices = largest_forces(), []
    with closing(open_session(attached, users.time)) as session:
        # A model that cannot be solved is refused by the run.
        with suppress(SolverError):
            ours = session.solve_as_it_stands()
            if comparable:
                names = [str(tag) for tag in users.tags]
                notices += displacement_mismatch(
                    names, users.displacements, ours.displacements, attached.axes, _MISMATCH_CAUSES
                )
        at_rest: dict[int, float] = {}
        with suppress(InputError, SolverError):
            at_rest = session.forces_at_rest()
    negligible = 1e-6 * np.max(list(under_load.values()))
    stressed = [tag for tag, force in at_rest.items() if force > negligible]
    return notices + _stressed_at_rest(stressed, printout)


def _stressed_at_rest(tags: list[int], printout: Printout) -> list[Notice]:
    """Refuse, or warn of, the elements that carry force with no load and no displacement.

    An element is free of stress at the displacements that its nodes had when it was added.
    """
    for tag in tags:
        if printout.elastic or ops.eleType(tag) in (ELASTIC, TIMOSHENKO):
            raise InputError(
                "it was added after an analysis, and keeps the uncracked displacements at which it was born. "
                "Stages of construction cannot be cracked in one run: build the whole model before its first "
                "analysis, or crack the earlier stage before adding this element",
                place(tag),
            )
    if not tags:
        return []
    text = (
        f"{place(tags[0])}: it carries force at rest. That is right for a prestress; if it was added after "
        "an analysis, it keeps the uncracked displacements at which it was born, and deflections are too low"
    )
    return [notice_of("stressed-at-rest", text)]
