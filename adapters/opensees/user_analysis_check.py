"""Whether the model that crackgrid solves is the one that its user has analysed."""

from contextlib import closing, suppress

import numpy as np

from adapters.live.displacement_comparison import difference
from adapters.opensees.beam_elements import ELASTIC, TIMOSHENKO, place
from adapters.opensees.displaced_state import State
from adapters.opensees.live_session import Attached, largest_forces, working_model
from adapters.opensees.load_patterns import factors_at
from adapters.opensees.model_printout import Printout
from adapters.opensees.openseespy_access import ops
from frames.solvers.errors import SolverError
from stiffness.inputs.errors import InputError
from stiffness.inputs.notices import Notice, notice_of

_CAUSES = (
    "look for loads or supports that have changed since, a transient or nonlinear history, a tie that your "
    "constraint handler ignores, or the Linear algorithm on a nonlinear or force-based model"
)


def compare(attached: Attached, printout: Printout) -> list[Notice]:
    """Solve an analysed model from rest as it stands. Call it before anything applies the loads anew.

    Raises:
        InputError: An element was added after an analysis.
    """
    theirs = State.read()
    if not theirs.displacements.any():
        return []
    last_applied = {tag: ops.getLoadFactor(tag) for tag in printout.settlements}
    due = factors_at(theirs.time, last_applied)
    # A pattern that was added after the analysis has never been applied.
    comparable = not any(due[tag] and not factor for tag, factor in last_applied.items())
    loaded, notices = largest_forces(), []
    with closing(working_model(attached, theirs.time)) as working:
        # A model that cannot be solved is refused by the run.
        with suppress(SolverError):
            ours = working.solve_as_it_stands()
            if comparable:
                names = [str(tag) for tag in theirs.tags]
                notices += difference(names, theirs.displacements, ours.displacements, attached.axes, _CAUSES)
        at_rest: dict[int, float] = {}
        with suppress(InputError, SolverError):
            at_rest = working.forces_at_rest()
    least = 1e-6 * np.max(list(loaded.values()))
    return notices + _stressed([tag for tag, force in at_rest.items() if force > least], printout)


def _stressed(tags: list[int], printout: Printout) -> list[Notice]:
    """Elements that carry force at rest: one is free of stress where its nodes were at its birth."""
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
