"""The flexibility of a cracked block with its bars cut, which every torsion method gives (stage 1)."""

from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.sections.cracks import Crack
from stiffness.sections.reinforcement import Bar
from stiffness.sections.section import Section
from stiffness.torsion.outlines import as_beam, lever_arms


@dataclass(frozen=True)
class Flexibility:
    """The flexibility of one block between two cracks, with the bars cut.

        twist = TT T - TQ . Q
        slip  = TQ T - QQ   Q

    `twist` is that of the whole block and `slip` is between the two faces of one crack. Q holds the y and
    then the z force of each bar of `crossed_bars`, in turn: (y0, z0, y1, z1, ...). For a rigid turn about
    (yc, zc), TQ is proportional to (-(z0 - zc), y0 - yc, ...).
    """

    TT: float
    """The twist under a unit torque, rad/(N m)."""
    TQ: Array
    """The slip under a unit torque, 1/N, with two components for each crossed bar."""
    QQ: Array
    """The slip under unit dowel forces, m/N, with two rows and two columns for each crossed bar."""


def crossed_bars(section: Section, crack: Crack) -> tuple[Bar, ...]:
    """The bars whose centres the crack has passed, in the section's order.

    Args:
        section: The section with its bars.
        crack: The crack. Only its face and height matter here.
    """
    shape = section.shape
    if crack.face == "bottom":
        return tuple(bar for bar in section.bars if bar.z < shape.bottom + crack.height)
    return tuple(bar for bar in section.bars if bar.z > shape.top - crack.height)


def bar_centres(bars: tuple[Bar, ...]) -> Array:
    """The y and z of each bar's centre, m, as (bar, 2)."""
    return np.array([(bar.y, bar.z) for bar in bars]).reshape(-1, 2)


def rigid_turn(section: Section, crack: Crack, GJ_cut: float) -> Flexibility:
    """The flexibility for a method that gives only the stiffness with the bars cut.

    The twist beyond the uncracked block's is taken as a rigid turn of the crack's faces about the
    centroid of the uncracked zone. A `GJ_cut` above the uncracked stiffness counts as uncracked.

    Args:
        section: The section with its bars.
        crack: The crack at each end of the block, whose spacing is the block's length.
        GJ_cut: The block's stiffness with the bars cut, N m2.
    """
    uncracked_twist = crack.spacing / as_beam(section).GJ_uncracked
    turn = max(crack.spacing / GJ_cut - uncracked_twist, 0.0)
    centres = bar_centres(crossed_bars(section, crack))
    arms = lever_arms(section.shape, crack, centres)
    return Flexibility(TT=uncracked_twist + turn, TQ=turn * arms, QQ=turn * np.outer(arms, arms))
