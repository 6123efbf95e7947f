"""Which supports lift: a linear complementarity problem, solved by block principal pivoting.

A support is wrong if it pulls, or if it is lifted but its node has sunk below the ground. All wrong supports
change at once, for as long as that makes them fewer. After that only the first one changes, which cannot
cycle (Murty's rule).
"""

from collections.abc import Sequence

import numpy as np

from frames.loop.system import ContactError
from frames.systems.grillage.rigid_body_modes import Kinematics
from stiffness.inputs.arrays import Array, Mask

_MOST_STEPS_WITHOUT_GAIN = 3
"""Murty's rule takes over when the wrong supports have not become fewer in this many steps."""
_NEGLIGIBLE_FALL_SHARE = 1e-3
"""When the structure tips, a node falls only if it moves by more than this share of the largest movement."""


class Pivoting:
    """One search for the lifted supports, under one load and one stiffness."""

    def __init__(self, kinematics: Kinematics, support_names: Sequence[str]) -> None:
        self._kinematics = kinematics
        self._names = support_names
        self._fewest_wrong = len(support_names) + 1
        self._steps_without_gain = 0
        self._steps_left = 100 + 10 * len(support_names)

    def next(self, lifted: Mask, wrong: Mask, pulls: Array, gaps: Array) -> Mask:
        """The set of lifted supports to try next. The structure is stable without them.

        Args:
            lifted: The supports that were lifted in the last solve.
            wrong: The supports that pulled in it, or that were lifted and sank below the ground.
            pulls: The force with which each support pulled down, N.
            gaps: How far each support's node stood above the ground, m.
        """
        first_wrong = int(wrong.argmax())
        self._steps_left -= 1
        if self._steps_left < 0:
            support = self._names[first_wrong]
            raise ContactError(f"the contact iteration does not converge at support {support}")
        wrong_count = int(wrong.sum())
        self._steps_without_gain = 0 if wrong_count < self._fewest_wrong else self._steps_without_gain + 1
        self._fewest_wrong = min(wrong_count, self._fewest_wrong)
        if self._steps_without_gain > _MOST_STEPS_WITHOUT_GAIN:
            return self._change_one(lifted, first_wrong, gaps)

        all_changed = lifted ^ wrong
        if self._kinematics.mechanism_rises(all_changed) is None:
            return all_changed
        # That would leave a mechanism. Closing gaps cannot make one, so it comes first.
        if (lifted & wrong).any():
            return lifted & ~wrong
        pulls_hardest = int(np.where(wrong, pulls, 0).argmax())
        return self._change_one(lifted, pulls_hardest, gaps)

    def _change_one(self, lifted: Mask, support: int, gaps: Array) -> Mask:
        """Change one support. If the structure then tips, it lands on the first support that it reaches."""
        changed = lifted.copy()
        changed[support] = not lifted[support]
        rises = self._kinematics.mechanism_rises(changed)
        if rises is None:
            return changed
        # The mechanism moves the way in which the changed support rises.
        rises = rises * np.sign(rises[support]) / np.abs(rises).max()
        falling = np.flatnonzero(lifted & (rises < -_NEGLIGIBLE_FALL_SHARE))
        if not len(falling):
            raise ContactError(
                f"the structure lifts off support {self._names[support]} and overturns: the load cannot be "
                "carried unless a support holds it down; check that the combination has the self-weight"
            )
        movement_to_land = gaps[falling] / -rises[falling]
        changed[falling[np.argmin(movement_to_land)]] = False
        return changed
