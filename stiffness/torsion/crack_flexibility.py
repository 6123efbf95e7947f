"""Stage 1 of torsion at a crack: the seam that every method plugs into."""

from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.sections.cracks import Crack
from stiffness.sections.reinforcement import Bar
from stiffness.sections.section import Section
from stiffness.torsion.outlines import as_beam, lever_arms


@dataclass(frozen=True)
class Flexibility:
    """One block between two cracks, with the bars cut.

        twist = TT T - TQ . Q
        slip  = TQ T - QQ   Q

    `twist` is that of the whole block and `slip` is between the two faces of one crack. Q holds the y and
    then the z force of each bar of `crossed_bars`, in turn: (y0, z0, y1, z1, ...). For a rigid turn about
    (yc, zc), TQ is proportional to (-(z0 - zc), y0 - yc, ...).
    """

    TT: float
    """The twist under a unit torque, rad/(N m)."""
    TQ: Array
    """(2 bars,): the slip under a unit torque, 1/N."""
    QQ: Array
    """(2 bars, 2 bars): the slip under unit dowel forces, m/N."""


def crossed_bars(section: Section, crack: Crack) -> tuple[Bar, ...]:
    """The bars whose centres the crack has passed, in the section's order.

    Args:
        section: With its bars.
        crack: Its face, height and spacing.
    """
    shape = section.shape
    if crack.face == "bottom":
        return tuple(bar for bar in section.bars if bar.z < shape.bottom + crack.height)
    return tuple(bar for bar in section.bars if bar.z > shape.top - crack.height)


def bar_centres(bars: tuple[Bar, ...]) -> Array:
    """(bars, 2): y and z."""
    return np.array([(bar.y, bar.z) for bar in bars]).reshape(-1, 2)


def rigid_turn(section: Section, crack: Crack, GJ_cut: float) -> Flexibility:
    """The flexibility for a method that gives only the stiffness with the bars cut.

    The twist beyond the uncracked block's is taken as a rigid turn of the crack's faces about the
    centroid of the uncracked zone. A `GJ_cut` above the uncracked stiffness counts as uncracked.

    Args:
        section: With its bars.
        crack: Its face, height and spacing.
        GJ_cut: The block's stiffness with the bars cut, N m2.
    """
    uncracked = crack.spacing / as_beam(section).GJ_uncracked
    turn = max(crack.spacing / GJ_cut - uncracked, 0.0)
    arms = lever_arms(section.shape, crack, bar_centres(crossed_bars(section, crack)))
    return Flexibility(uncracked + turn, turn * arms, turn * np.outer(arms, arms))
