"""Which supports lift: a linear complementarity problem, solved by principal pivoting.

Every support that is wrong changes at once, for as long as that gains. After that only the first does, which
cannot cycle (Murty's rule).
"""

from collections.abc import Sequence

import numpy as np

from frames.loop.system import ContactError
from frames.systems.grillage.rigid_body_modes import Kinematics
from stiffness.inputs.arrays import Array, Mask

_PATIENCE = 3


class Pivoting:
    """One search, under one load and one stiffness."""

    def __init__(self, kinematics: Kinematics, names: Sequence[str]) -> None:
        self._kinematics, self._names = kinematics, names
        self._fewest, self._setbacks = len(names) + 1, 0
        self._steps_left = 100 + 10 * len(names)

    def next(self, lifted: Mask, wrong: Mask, pulls: Array, gaps: Array) -> Mask:
        """The set of lifted supports to try next. The structure is stable without them.

        Args:
            lifted: The set of the last solve.
            wrong: The supports that pulled in it, or that were lifted and sank below the ground.
            pulls: The force with which each support pulled down, N.
            gaps: How far each node stood above the ground, m.
        """
        first = int(wrong.argmax())
        self._steps_left -= 1
        if self._steps_left < 0:
            raise ContactError(f"support {self._names[first]} lifts and lands by turns, without end")
        count = int(wrong.sum())
        self._setbacks = 0 if count < self._fewest else self._setbacks + 1
        self._fewest = min(count, self._fewest)
        if self._setbacks > _PATIENCE:
            return self._changed(lifted, first, gaps)
        if self._kinematics.free_lifts(lifted ^ wrong) is None:
            return lifted ^ wrong
        if (lifted & wrong).any():
            return lifted & ~wrong
        return self._changed(lifted, int(np.where(wrong, pulls, 0).argmax()), gaps)

    def _changed(self, lifted: Mask, support: int, gaps: Array) -> Mask:
        """With one support changed. If the structure then tips, it lands on the first that it reaches."""
        changed = lifted.copy()
        changed[support] = not lifted[support]
        rises = self._kinematics.free_lifts(changed)
        if rises is None:
            return changed
        rises = rises * np.sign(rises[support]) / np.abs(rises).max()
        falling = np.flatnonzero(lifted & (rises < -1e-3))
        if not len(falling):
            raise ContactError(
                f"the structure lifts off support {self._names[support]} and overturns: the load cannot be "
                "carried unless a support holds it down; check that the combination has the self-weight"
            )
        changed[falling[np.argmin(gaps[falling] / -rises[falling])]] = False
        return changed
