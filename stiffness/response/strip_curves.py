"""The bending laws of many slab strips as tables, so that one look-up serves a whole slab.

A moment is a level: divided by the face's cracking moment. A flexibility is divided by the uncracked one.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from stiffness.inputs.arrays import Array, Indices
from stiffness.response.section_laws import SectionLaws, require_stiffness
from stiffness.sections.cracked_section import cracked_table
from stiffness.sections.reinforcement import SIGNS, Face

_TOLERANCE = 3e-5
_FINEST = 1e-8
_FIRST_KNOTS = np.unique([*np.linspace(1e-2, 1 - 1e-3, 40), 0.5])
"""Of level/(1 + level). The cracking moment is among them."""


@dataclass(frozen=True, eq=False)
class Tables:
    """A function of the level for each strip, linear between knots. Strip `i` has its keys from `i` on."""

    keys: Array
    values: Array

    @classmethod
    def of(cls, functions: Sequence[Callable[[Array], Array]]) -> "Tables":
        keys, values = zip(*map(_sampled, functions), strict=True)
        return cls(np.concatenate([i + own for i, own in enumerate(keys)]), np.concatenate(values))

    def at(self, strip: Indices, level: Array) -> Array:
        key = np.clip(level / (1 + level), _FIRST_KNOTS[0], _FIRST_KNOTS[-1])
        return np.asarray(np.interp(strip + key, self.keys, self.values))


@dataclass(frozen=True, eq=False)
class FaceCurves:
    """With one face in tension. Arrays have a value for each strip."""

    cracking_moment: Array
    EI: Array
    """Uncracked."""
    kern: Array
    """By how much a unit of axial tension lowers the cracking moment, m."""
    onset: Array
    """The level from which the law softens."""
    first_yield: Array
    """The level at which the bars yield, or 1 if they do so as the face cracks."""
    cracked: Tables
    """The flexibility that cracks add, short of yield."""
    shrinkage: Tables | None
    """The shrinkage curvature that they add, divided by the curvature at cracking."""
    plastic: Tables | None
    """log(1 + the flexibility that yield adds), against the moment divided by the yield moment."""

    @classmethod
    def of(cls, strips: Sequence[SectionLaws], face: Face) -> "FaceCurves":
        curves = [_Curve(laws, face) for laws in strips]
        cracked = Tables.of([curve.cracked for curve in curves])
        shrinks = any(laws.shrinkage for laws in strips)
        yields = any(curve.yields for curve in curves)
        return cls(
            cracking_moment=np.array([curve.cracking_moment for curve in curves]),
            EI=np.array([curve.EI for curve in curves]),
            kern=np.array([curve.kern for curve in curves]),
            onset=_onsets(cracked, len(curves)),
            first_yield=np.array([curve.first_yield for curve in curves]),
            cracked=cracked,
            shrinkage=Tables.of([curve.shrinkage for curve in curves]) if shrinks else None,
            plastic=Tables.of([curve.plastic for curve in curves]) if yields else None,
        )


def softens(laws: SectionLaws) -> bool:
    """Whether the bending law cracks at all."""
    moment = 100 * laws.cracking_moments["bottom"]
    return bool(
        laws.bending.EI(np.array([moment]), np.zeros(1))[0] < (1 - 1e-9) * laws.bending.uncracked_EI()
    )


class _Curve:
    """One face of one strip."""

    def __init__(self, laws: SectionLaws, face: Face) -> None:
        self._laws, self._sign = laws, SIGNS[face]
        self.cracking_moment = laws.cracking_moments[face]
        self.EI = laws.uncracked_EI(face)
        tension = 0.01 * laws.section.concrete.fct * laws.section.shape.area
        lowered = self.cracking_moment - laws.cracking_moment(face, np.array([tension]))[0]
        self.kern = max(float(lowered), 0) / tension
        limits = laws.bending.limits(face, np.zeros(1))
        self.yields = limits is not None
        if limits is None:
            stress_per_moment = cracked_table(laws.section, face).pure[3]
            moment = laws.section.steel.fy / stress_per_moment if stress_per_moment else 0.0
        else:
            moment = float(limits.yield_moment[0])
        self.first_yield = max(moment / self.cracking_moment, 1.0)

    def cracked(self, level: Array) -> Array:
        capped = np.minimum(level, self.first_yield) if self.yields else level
        return np.maximum(self.EI / self._secant(capped) - 1, 0)

    def plastic(self, overload: Array) -> Array:
        if not self.yields:
            return np.zeros(len(overload))
        level = self.first_yield * np.maximum(overload, 1)
        return np.log1p(np.maximum(self.EI / self._secant(level) - 1 - self.cracked(level), 0))

    def shrinkage(self, level: Array) -> Array:
        curvature = self._laws.initial_curvature(self._moment(level), self._secant(level))
        added = self._sign * (curvature - self._laws.uncracked_curvature)
        return np.broadcast_to(added * self.EI / self.cracking_moment, level.shape)

    def _secant(self, level: Array) -> Array:
        return require_stiffness(self._laws.EI(self._moment(level), np.zeros(len(level))))

    def _moment(self, level: Array) -> Array:
        return self._sign * self.cracking_moment * level


def _sampled(function: Callable[[Array], Array]) -> tuple[Array, Array]:
    """Knots and values. Intervals are halved until they are straight, so any plugin's kinks are found."""
    at = partial(_at_keys, function)
    keys, values = _FIRST_KNOTS, at(_FIRST_KNOTS)
    open_intervals = np.arange(len(keys) - 1)
    while len(open_intervals):
        middle = (keys[open_intervals] + keys[open_intervals + 1]) / 2
        found = at(middle)
        chord = (values[open_intervals] + values[open_intervals + 1]) / 2
        bent = np.abs(found - chord) > _TOLERANCE * (1 + np.abs(found))
        bent &= middle - keys[open_intervals] > _FINEST
        after = open_intervals[bent] + 1
        keys, values = np.insert(keys, after, middle[bent]), np.insert(values, after, found[bent])
        inserted = after + np.arange(len(after))
        open_intervals = np.sort(np.concatenate([inserted - 1, inserted]))
    return keys, values


def _at_keys(function: Callable[[Array], Array], keys: Array) -> Array:
    return function(keys / (1 - keys))


def _onsets(cracked: Tables, count: int) -> Array:
    """For each strip, the level of the last knot before its flexibility grows; at most 1."""
    strip = cracked.keys.astype(np.intp)
    grows = np.flatnonzero(cracked.values > 1e-12)
    before = np.clip(cracked.keys[np.maximum(grows - 1, 0)] - strip[grows], 0, 0.5)
    before[grows == 0] = 0
    keys = np.full(count, 0.5)
    np.minimum.at(keys, strip[grows], before)
    return np.asarray(keys / (1 - keys))
