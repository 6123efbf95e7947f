"""Moment against curvature at a crack: plane sections, nonlinear concrete, yielding steel, no tension."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import brentq

from stiffness.bending.concrete_curve import concrete_strains, concrete_stress
from stiffness.inputs.arrays import Array
from stiffness.sections.reinforcement import Face
from stiffness.sections.section import Section, uncracked_section
from stiffness.sections.uncracked_section import fibre_distance
from stiffness.sections.width_profile import profile

LEAST_SLOPE = 0.002
"""The least d log M / d log curvature. On a level plateau the moment would not fix the state at all."""
_PLATEAU_END = 50
"""The plateau goes on to this multiple of the ultimate curvature, and the section is linear from there."""
_PLATEAU_SHARE = 0.95
"""Softening concrete lowers the moment past its peak. Down to this share of the peak, that is a plateau."""
_BISECTIONS = 40
_ELASTIC_POINTS = 40
_PLASTIC_POINTS = 80


@dataclass(frozen=True, eq=False)
class Curve:
    """Moment against curvature, from zero curvature to the ultimate one. The moment rises strictly."""

    curvature: Array
    moment: Array
    yield_moment: float

    def curvature_at(self, moment: Array) -> Array:
        """The curvature for any moment: the curve goes on past failure, so that the loop can converge."""
        beyond = past_ultimate(moment / self.moment[-1])
        return np.asarray(np.interp(moment, self.moment, self.curvature) * beyond)


def past_ultimate(utilisation: Array) -> Array:
    """The factor on the ultimate curvature, for a moment divided by the ultimate one; 1 below it."""
    overload = np.maximum(utilisation, 1)
    overload_at_plateau_end = _PLATEAU_END**LEAST_SLOPE
    along_plateau = np.minimum(overload, overload_at_plateau_end) ** (1 / LEAST_SLOPE)
    beyond_plateau = np.maximum(overload / overload_at_plateau_end, 1)
    return np.asarray(along_plateau * beyond_plateau)


def with_least_slope(moment: Array, least_growth: Array) -> Array:
    """Lower the moments, from the last one back, until they grow at least in proportion to `least_growth`.

    Each curve runs along the last axis.
    """
    backwards = (moment / least_growth)[..., ::-1]
    return np.minimum.accumulate(backwards, axis=-1)[..., ::-1] * least_growth


@lru_cache(maxsize=2048)
def crack_curve(section: Section, face: Face, axial: float, fc: float, steel_strain: float) -> Curve | None:
    """The curve at a crack, or None where the cracked section cannot carry a moment with this axial force.

    Args:
        section: The section at its effective modulus.
        face: The face in tension.
        axial: The axial force, tension positive, N.
        fc: The concrete's compressive strength, Pa.
        steel_strain: The strain at which the bars break.
    """
    fibres, steel = _Fibres(section, face, fc), section.steel
    if axial >= 0.999 * steel.fy * fibres.side.bar_areas.sum():
        return None
    at_yield = fibres.curvature_at_bar_strain(steel.fy / steel.E, axial)
    at_failure = min(fibres.curvature_at_crushing(axial), fibres.curvature_at_bar_strain(steel_strain, axial))
    if not np.isfinite(at_failure):
        return None
    knee = at_yield if 0 < at_yield < 0.99 * at_failure else at_failure / 2
    elastic = knee * np.linspace(0, 1, _ELASTIC_POINTS + 1)[:-1] ** 1.5
    plastic = np.geomspace(knee, at_failure, _PLASTIC_POINTS)
    curvature = np.concatenate([elastic, plastic])
    moment = fibres.moments(curvature, axial)
    if moment.max() <= 0:
        return None
    curvature, moment = _rising_part(curvature, moment)
    return Curve(curvature, moment, yield_moment=float(np.interp(at_yield, curvature, moment)))


def _rising_part(curvature: Array, moment: Array) -> tuple[Array, Array]:
    """The curve as far as the end of its plateau, with a moment that rises strictly."""
    end = np.flatnonzero(moment >= _PLATEAU_SHARE * moment.max())[-1] + 1
    curvature, moment = curvature[:end], np.maximum.accumulate(moment[:end])
    share_of_ultimate = np.maximum(curvature, 1e-3 * curvature[1]) / curvature[-1]
    least_growth = share_of_ultimate ** (LEAST_SLOPE * np.sign(moment))
    return curvature, with_least_slope(moment, least_growth)


class _Fibres:
    """A cracked section's forces from its strains.

    Depths run from the compression face. Strain is `face_strain - curvature * depth`, compression positive.
    """

    def __init__(self, section: Section, face: Face, fc: float) -> None:
        self.section = section
        self.fc = fc
        self.side = profile(section.shape, section.bars, face)
        self.height = section.shape.height
        centroid = uncracked_section(section).centroid
        self.centroid_depth = self.height - fibre_distance(section.shape, centroid, face)
        self.peak_strain, self.crushing_strain = concrete_strains(section.concrete, fc)

    def forces(self, face_strain: Array, curvature: Array) -> tuple[Array, Array]:
        """The axial force, tension positive, and the moment about the uncracked centroid."""
        side, steel = self.side, self.section.steel
        neutral_axis = face_strain / np.maximum(curvature, 1e-30)
        depth, area = side.points(neutral_axis, order=5)
        concrete_forces = area * self._concrete_stress(face_strain[:, None] - curvature[:, None] * depth)
        bar_strain = face_strain[:, None] - curvature[:, None] * side.bar_depths
        bar_stress = np.clip(steel.E * bar_strain, -steel.fy, steel.fy)
        # A bar displaces its own area of concrete.
        bar_forces = side.bar_areas * (bar_stress - self._concrete_stress(bar_strain))
        concrete_moment = (concrete_forces * (self.centroid_depth - depth)).sum(axis=1)
        bar_moment = bar_forces @ (self.centroid_depth - side.bar_depths)
        return -concrete_forces.sum(axis=1) - bar_forces.sum(axis=1), concrete_moment + bar_moment

    def moments(self, curvature: Array, axial: float) -> Array:
        """The moment at each curvature. Bisection finds the face strain that balances `axial`."""
        low = np.full(len(curvature), -self.section.steel.fy / self.section.steel.E)
        high = np.minimum(self.crushing_strain, self.peak_strain + curvature * self.height / 2)
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            resisted, _moment = self.forces(middle, curvature)
            too_much_tension = resisted > axial
            low = np.where(too_much_tension, middle, low)
            high = np.where(too_much_tension, high, middle)
        _, moment = self.forces((low + high) / 2, curvature)
        return moment

    def curvature_at_crushing(self, axial: float) -> float:
        """The curvature at which the compression face crushes; infinite if it never does."""
        trials = self.crushing_strain / self.height * np.geomspace(0.05, 1e4, 40)
        return self._balancing_curvature(0, self.crushing_strain, axial, trials)

    def curvature_at_bar_strain(self, lengthening: float, axial: float) -> float:
        """The curvature at which the outermost bars reach a strain; infinite if crushing comes first."""
        if not self.section.bars:
            return np.inf
        depth = float(self.side.bar_depths.max())
        trials = np.linspace(0, 1, 30) * (lengthening + self.crushing_strain) / depth
        return self._balancing_curvature(depth, -lengthening, axial, trials)

    def _balancing_curvature(self, depth: float, strain: float, axial: float, trials: Array) -> float:
        """The curvature, within `trials`, that balances `axial` with this strain at this depth."""

        def excess(curvature: Array) -> Array:
            resisted, _ = self.forces(strain + curvature * depth, curvature)
            return resisted - axial

        crossings = np.flatnonzero(np.diff(excess(trials) > 0))
        if not len(crossings):
            return np.inf
        i = crossings[-1 if strain > 0 else 0]
        return float(brentq(lambda trial: excess(np.array([trial]))[0], trials[i], trials[i + 1], rtol=1e-10))

    def _concrete_stress(self, strain: Array) -> Array:
        return concrete_stress(self.section.concrete, self.fc, strain)
