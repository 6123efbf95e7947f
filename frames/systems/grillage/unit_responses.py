"""Influence coefficients: the response to a unit load on each degree of freedom, from one factorisation."""

from contextlib import closing

import numpy as np

from frames.elements.elements import Elements
from frames.solvers.contract import Grid
from frames.solvers.registry import choose_solver
from stiffness.inputs.arrays import Array

_LOADS_PER_BATCH = 128


def unit_responses(elements: Elements, grid: Grid, stiffness: Array) -> Array:
    """(responses, degrees of freedom): each basic force of every element, deflections, and upward reactions.

    They come from the `scipy` solver whichever one the run uses, since it keeps its factors between loads.

    Args:
        elements: The structure. The grid lists these elements and nodes before those of any stubs.
        grid: The structure with its supports, as a solver takes it.
        stiffness: (2, the grid's elements): EI and GJ, N m2.
    """
    element_count, node_count = len(elements.length), len(elements.coordinates)
    dof_count = 3 * node_count
    responses = np.empty((3 * element_count + node_count + len(elements.supported), dof_count))
    solver, _ = choose_solver("scipy")
    with closing(solver.open(grid)) as session:
        session.set_stiffness(*stiffness)
        for first in range(0, dof_count, _LOADS_PER_BATCH):
            dofs = np.arange(first, min(first + _LOADS_PER_BATCH, dof_count))
            loads = np.zeros((len(dofs), *grid.fixed.shape))
            loads[np.arange(len(dofs)), dofs // 3, dofs % 3] = 1
            forces, displacements = session.solve_many(loads)
            basic = forces[:, :element_count].T
            shear = (basic[1] - basic[0]) / elements.length[:, None]
            reactions = -loads[:, :node_count, 0].T
            np.add.at(reactions, elements.nodes[:, 0], shear)
            np.subtract.at(reactions, elements.nodes[:, 1], shear)
            deflections = displacements[:, :node_count, 0].T
            responses[:, dofs] = np.vstack([*basic, deflections, reactions[elements.supported]])
    return responses
