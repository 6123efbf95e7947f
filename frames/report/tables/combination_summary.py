"""The few figures that sum up a combination, uncracked against cracked."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frames.results.combination import CombinationResult
from frames.results.envelope import Envelope
from frames.results.peaks import PEAKS, PeakKind, largest
from frames.results.redistribution import moment_shifts, stiffness_ratios
from frames.results.state import State, arrays, column_unit, real_members, station_owners
from stiffness.inputs.units import Units

PEAK_ORDER = ("deflection", "sagging_moment", "hogging_moment", "torque", "shear")
_DOWEL_FORCE = PeakKind("Largest dowel force", "dowel_force")
_MAIN_MOMENT_SHARE = 0.25
"""A main moment is at least this share of the largest in the structure."""
_LEAST_SHIFT = 5e-4
"""A main moment that has moved by less than this share gets no row."""
_LEAST_UTILISATION = 1e-3
"""Torsion at a crack gets no rows under this utilisation."""


class Row(NamedTuple):
    """A row of a printed table. Values are in `unit`; `member` is where the cracked one is found."""

    label: str
    unit: str
    uncracked: float | None
    cracked: float
    member: str


def summary(result: CombinationResult, units: Units) -> list[Row]:
    """The peaks, the softest members and the torsion checks of one combination, in `units`."""
    peaks = [peak_row(PEAKS[key], result.uncracked, result, units)[0] for key in PEAK_ORDER]
    return [*peaks, *_stiffness_rows(result), *_shift_rows(result), *_torsion_rows(result, units)]


def peak_row(
    kind: PeakKind, uncracked: State | Envelope | None, cracked: State | Envelope, units: Units
) -> tuple[Row, int]:
    """The row of one kind of peak, and the number of the traffic's position that governs it when cracked."""
    unit = column_unit(kind.effect, units)
    before = None if uncracked is None else largest(uncracked, kind).magnitude / unit.size
    after = largest(cracked, kind)
    return Row(kind.label, unit.label, before, after.magnitude / unit.size, after.member), after.position


def _stiffness_rows(result: CombinationResult) -> Iterator[Row]:
    data = arrays(result)
    is_real = real_members(data.member_names, data.column_heads)
    for name, ratios in zip(("EI", "GJ"), np.where(is_real, stiffness_ratios(data).T, np.inf), strict=True):
        softest = data.member_names[ratios.argmin()]
        yield Row(f"Lowest member {name} ratio", "", 1, float(ratios.min()), softest)


def _shift_rows(result: CombinationResult) -> Iterator[Row]:
    shifts = np.nan_to_num(moment_shifts(result, significant=_MAIN_MOMENT_SHARE))
    member, sense = np.unravel_index(np.abs(shifts).argmax(), shifts.shape)
    shift = float(shifts[member, sense])
    if abs(shift) > _LEAST_SHIFT:
        label = f"Largest change of a main moment ({('sagging', 'hogging')[sense]})"
        yield Row(label, "%", None, 100 * shift, arrays(result).member_names[member])


def _torsion_rows(result: CombinationResult, units: Units) -> Iterator[Row]:
    data = arrays(result)
    worst = data.stations.torsion_use.argmax()
    utilisation = float(data.stations.torsion_use[worst])
    if utilisation > _LEAST_UTILISATION:
        member = data.member_names[station_owners(data.offsets)[worst]]
        yield Row("Utilisation of torsional strength at a crack", "", None, utilisation, member)
        yield Row("Dowels' share of that torque", "", None, float(data.stations.dowel_share[worst]), member)
        yield peak_row(_DOWEL_FORCE, None, result, units)[0]
