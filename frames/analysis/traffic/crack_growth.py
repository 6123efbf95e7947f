"""When the cracks that a traffic opens have settled, and the notice for cracks that have not."""

import numpy as np

from stiffness.inputs.arrays import Mask
from stiffness.inputs.notices import Notice, notice_of
from stiffness.response.crack_history import History

SETTLED_IN_A_CROSSING = 0.01
"""The `crack_growth` in one crossing of stepped vehicles, below which the cracks have settled."""
SETTLED_IN_A_ROUND = 0.02
"""The `crack_growth` in one round of a load model's envelope, below which the cracks have settled."""
MAX_PASSES = 12
"""The most crossings, or rounds. Most decks settle in two or three, and only the others pay for more."""


def crack_growth(before: History, after: History) -> float:
    """How far cracks have grown, on average over the cracked stations: 0 is none, and 1 is from none to full.

    In bending it is the change of the share of state II, 1 - (Mcr/M)²; in torsion, the rise of the torque.
    """
    is_cracked = _cracked_stations(after)
    if not is_cracked.any():
        return 0.0
    bending = before.level.clip(1) ** -2 - after.level.clip(1) ** -2
    torsion = (after.diagonal - before.diagonal) / after.diagonal.clip(1e-9)
    return float((bending.sum() + torsion.sum()) / is_cracked.sum())


def unopened_share(history: History, is_overstressed: Mask) -> float:
    """The `crack_growth` if diagonal cracks opened at the overstressed stations that have none yet."""
    is_unopened = is_overstressed & (history.diagonal == 0)
    if not is_unopened.any():
        return 0.0
    return float(is_unopened.sum() / (is_unopened | _cracked_stations(history)).sum())


def _cracked_stations(history: History) -> Mask:
    return np.asarray((history.level > 1).any(axis=0) | (history.diagonal > 0))


def unsettled_notice(growth: float, settled: float, last_pass: str) -> Notice:
    """The notice that the cracks still grew by `growth`, and not under `settled`, in the `last_pass`."""
    cause = (
        f"the cracks still grew by {growth:.1%} in {last_pass}, where under {settled:.0%} counts as settled, "
        "so the envelope is that of a deck that is too stiff; to go on, put a combination `after` this "
        "traffic and make it the `permanent` of a copy of the traffic"
    )
    return notice_of("unsettled-cracks", cause)
