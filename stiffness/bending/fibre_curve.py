"""Moment against curvature at a crack: plane sections, nonlinear concrete, yielding steel, no tension."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import brentq

from stiffness.inputs.arrays import Array
from stiffness.sections.materials import Concrete
from stiffness.sections.reinforcement import Face
from stiffness.sections.section import Section, uncracked_section
from stiffness.sections.uncracked_section import fibre_distance
from stiffness.sections.width_profile import profile

LEAST_SLOPE = 0.002
"""d log M / d log k on a plateau. On a level one the moment would not fix the state at all."""
_PLATEAU_END = 50
"""The plateau goes on to this multiple of the ultimate curvature, and the section is linear from there."""


@dataclass(frozen=True, eq=False)
class Curve:
    """From zero curvature to the ultimate one, with a strictly rising moment."""

    curvature: Array
    moment: Array
    yield_moment: float


def concrete_strains(concrete: Concrete, fc: float) -> tuple[float, float]:
    """At the peak and at crushing (EN 1992-1-1, table 3.1), stretched by creep as in 5.8.6."""
    peak = min(0.7 * (fc / 1e6) ** 0.31, 2.8)
    crushing = 3.5 if fc < 58e6 else 2.8 + 27 * (max(98 - fc / 1e6, 0) / 100) ** 4
    # A modulus far below the code's needs a later peak, or the curve would have no shape.
    stretch = max(1, 1.1e3 * fc / (1.05 * concrete.E * peak)) * (1 + concrete.creep) / 1000
    return peak * stretch, crushing * stretch


def concrete_stress(concrete: Concrete, fc: float, strain: Array) -> Array:
    """Compression is positive in both (EN 1992-1-1, eq. 3.14)."""
    peak = concrete_strains(concrete, fc)[0]
    k = 1.05 * concrete.modulus * peak / fc
    eta = np.clip(strain / peak, 0, k)
    return fc * eta * (k - eta) / (1 + (k - 2) * eta)


def past_ultimate(utilisation: Array) -> Array:
    """The factor on the ultimate curvature, for a moment divided by the ultimate one; 1 below it."""
    over, end = np.maximum(utilisation, 1), _PLATEAU_END**LEAST_SLOPE
    return np.asarray(np.minimum(over, end) ** (1 / LEAST_SLOPE) * np.maximum(over / end, 1))


class _Fibres:
    """Strain is `top - curvature * depth`, compression positive."""

    def __init__(self, section: Section, face: Face, fc: float) -> None:
        self.section, self.side, self.fc = section, profile(section.shape, section.bars, face), fc
        self.height = section.shape.height
        self.reference = self.height - fibre_distance(
            section.shape, uncracked_section(section).centroid, face
        )
        self.peak, self.crushing = concrete_strains(section.concrete, fc)

    def concrete(self, strain: Array) -> Array:
        return concrete_stress(self.section.concrete, self.fc, strain)

    def forces(self, top: Array, curvature: Array) -> tuple[Array, Array]:
        """Axial force, tension positive, and moment."""
        side, steel = self.side, self.section.steel
        depth, area = side.points(top / np.maximum(curvature, 1e-30), order=5)
        concrete = area * self.concrete(top[:, None] - curvature[:, None] * depth)
        strain = top[:, None] - curvature[:, None] * side.bar_depths
        bars = side.bar_areas * (np.clip(steel.E * strain, -steel.fy, steel.fy) - self.concrete(strain))
        moment = (concrete * (self.reference - depth)).sum(axis=1) + bars @ (self.reference - side.bar_depths)
        return -concrete.sum(axis=1) - bars.sum(axis=1), moment

    def moments(self, curvature: Array, axial: float) -> Array:
        low = np.full(len(curvature), -self.section.steel.fy / self.section.steel.E)
        high = np.minimum(self.crushing, self.peak + curvature * self.height / 2)
        for _ in range(40):
            top = (low + high) / 2
            short = self.forces(top, curvature)[0] > axial
            low, high = np.where(short, top, low), np.where(short, high, top)
        return self.forces((low + high) / 2, curvature)[1]

    def curvature_at(self, depth: float, strain: float, axial: float, trials: Array) -> float:
        """The curvature, within `trials`, that balances `axial` with this strain at this depth."""

        def excess(curvature: Array) -> Array:
            return self.forces(strain + curvature * depth, curvature)[0] - axial

        crossings = np.flatnonzero(np.diff(excess(trials) > 0))
        if not len(crossings):
            return np.inf
        i = crossings[-1 if strain > 0 else 0]
        return float(brentq(lambda k: excess(np.array([k]))[0], trials[i], trials[i + 1], rtol=1e-10))


@lru_cache(maxsize=2048)
def crack_curve(section: Section, face: Face, axial: float, fc: float, steel_strain: float) -> Curve | None:
    """None where the cracked section cannot carry a moment with this axial force."""
    fibres, steel = _Fibres(section, face, fc), section.steel
    if axial >= 0.999 * steel.fy * fibres.side.bar_areas.sum():
        return None
    crushing, share = fibres.crushing, np.linspace(0, 1, 30)
    ultimate = fibres.curvature_at(0, crushing, axial, crushing / fibres.height * np.geomspace(0.05, 1e4, 40))
    first = np.inf
    if section.bars:
        depth = float(fibres.side.bar_depths.max())
        first, broken = (
            fibres.curvature_at(depth, -strain, axial, share * (strain + crushing) / depth)
            for strain in (steel.fy / steel.E, steel_strain)
        )
        ultimate = min(ultimate, broken)
    if not np.isfinite(ultimate):
        return None
    knee = first if 0 < first < 0.99 * ultimate else ultimate / 2
    curvature = np.concatenate([knee * np.linspace(0, 1, 41)[:-1] ** 1.5, np.geomspace(knee, ultimate, 80)])
    moment = fibres.moments(curvature, axial)
    if moment.max() <= 0:
        return None
    # Softening concrete lowers the moment past its peak. A drop of up to 5% counts as a plateau.
    end = np.flatnonzero(moment >= 0.95 * moment.max())[-1] + 1
    curvature, moment = curvature[:end], np.maximum.accumulate(moment[:end])
    slope = (np.maximum(curvature, 1e-3 * curvature[1]) / curvature[-1]) ** (LEAST_SLOPE * np.sign(moment))
    moment = np.minimum.accumulate((moment / slope)[::-1])[::-1] * slope
    return Curve(curvature, moment, float(np.interp(first, curvature, moment)))
