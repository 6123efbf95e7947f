"""Making the record of a run that its checks need."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from frames.analysis.laws_by_age import LawsByAge
from frames.checks.run_record import RunRecord
from frames.model.loads import Combination
from stiffness.sections.reinforcement import FACES


def record_of(laws: LawsByAge, combinations: Mapping[str, Combination]) -> RunRecord:
    """The record of a run that has solved these `combinations` with these `laws`."""
    # A law may also say that it never cracks by an infinite cracking moment.
    can_crack = all(
        np.isfinite(group.laws.cracking_moment(face, np.zeros(1))).all()
        for group in laws.at(None).all_groups
        for face in FACES
    )
    return RunRecord(combinations, partial(laws.at, None), can_crack and laws.bending.softens_when_cracked())
