"""What a unit load on each degree of freedom causes everywhere, from one factorisation."""

from contextlib import closing

import numpy as np

from frames.elements.elements import Elements
from frames.solvers.contract import Grid
from frames.solvers.registry import choose_solver
from stiffness.inputs.arrays import Array

_BATCH = 128


def unit_responses(elements: Elements, grid: Grid, stiffness: Array) -> Array:
    """(responses, degrees of freedom): each basic force of every element, deflections, and upward reactions.

    They come from the `scipy` solver whichever one the run uses, since it keeps its factors between loads.

    Args:
        elements: The first of the grid's elements, on the first of its nodes.
        grid: With its supports.
        stiffness: (2, the grid's elements): EI and GJ.
    """
    count, nodes = len(elements.length), len(elements.coordinates)
    responses = np.empty((3 * count + nodes + len(elements.supported), 3 * nodes))
    solver, _ = choose_solver("scipy")
    with closing(solver.open(grid)) as session:
        session.set_stiffness(*stiffness)
        for first in range(0, 3 * nodes, _BATCH):
            dofs = np.arange(first, min(first + _BATCH, 3 * nodes))
            loads = np.zeros((len(dofs), *grid.fixed.shape))
            loads[np.arange(len(dofs)), dofs // 3, dofs % 3] = 1
            forces, displacements = session.solve_many(loads)
            basic = forces[:, :count].T
            shear = (basic[1] - basic[0]) / elements.length[:, None]
            upward = -loads[:, :nodes, 0].T
            np.add.at(upward, elements.nodes[:, 0], shear)
            np.subtract.at(upward, elements.nodes[:, 1], shear)
            responses[:, dofs] = np.vstack(
                [*basic, displacements[:, :nodes, 0].T, upward[elements.supported]]
            )
    return responses
