"""Moment against curvature at a crack in a prestressed section: a curve a station, on whole arrays."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from stiffness.bending.fibre_curve import LEAST_SLOPE, concrete_strains, concrete_stress, past_ultimate
from stiffness.inputs.arrays import Array, Indices
from stiffness.sections.prestressed_section import PrestressedSection, StrainPlane
from stiffness.sections.reinforcement import SIGNS, Face
from stiffness.sections.section import Section, uncracked_section
from stiffness.sections.tendons import RUPTURE_STRAIN, yielded_stress
from stiffness.sections.width_profile import profile

_ELASTIC, _PLASTIC = 36, 24
"""Points before first yield, and from it on."""
_HALVINGS = 24


@dataclass(frozen=True)
class Materials:
    """A section at its age, with the strength of its concrete in Pa and the strain that breaks its bars."""

    section: Section
    fc: float
    steel_strain: float

    def concrete(self, strain: Array) -> Array:
        """The stress, tension positive."""
        return -concrete_stress(self.section.concrete, self.fc, -strain)


class TendonCurves:
    """Of one face. A station's curve is found when it is first asked for.

    Moments are those that the concrete would have in state I, positive where they open the face.
    """

    def __init__(self, prestressed: PrestressedSection, materials: Materials, face: Face) -> None:
        self._prestressed, self._materials, self._face = prestressed, materials, face
        self._points = np.zeros((3, len(prestressed.axial), _ELASTIC + _PLASTIC))
        self._found = np.zeros(len(prestressed.axial), dtype=bool)

    def plane(self, opening: Array, index: Indices) -> StrainPlane:
        """At the stations `index`. The curve goes on past failure, so that the loop can converge."""
        self._find(index)
        moments = self._points[0, index]
        after = np.clip(np.sum(moments < opening[:, None], axis=1), 1, moments.shape[1] - 1)
        near, far = self._points[:, index, after - 1], self._points[:, index, after]
        share = np.clip((opening - near[0]) / np.maximum(far[0] - near[0], 1e-30), 0, 1)
        _, face_strain, curvature = (near + share * (far - near)) * past_ultimate(opening / moments[:, -1])
        return StrainPlane(face_strain, curvature)

    def limit_moments(self, index: Indices) -> Array:
        """(2, stations): the moment at first yield, of a bar or a tendon, and the ultimate one."""
        self._find(index)
        return np.array([self._points[0, index, _ELASTIC], self._points[0, index, -1]])

    def _find(self, index: Indices) -> None:
        new = index[~self._found[index]]
        if not len(new):
            return
        fibres = _Fibres(self._prestressed, self._materials, self._face, new)
        ultimate = fibres.limiting_curvature(broken=True)
        knee = np.clip(fibres.limiting_curvature(broken=False), 1e-3 * ultimate, 0.99 * ultimate)
        elastic = knee * np.linspace(0, 1, _ELASTIC + 1)[:-1] ** 1.5
        plastic = knee * (ultimate / knee) ** np.linspace(0, 1, _PLASTIC)
        curvature = np.hstack([elastic, plastic])
        plane = StrainPlane(fibres.balancing_strain(curvature), curvature)

        sign, section = SIGNS[self._face], self._materials.section
        at_zero, per_moment = self._prestressed.concrete_lines[:, 0, new, None]
        moment = sign * at_zero + per_moment * fibres.forces(plane)[1]
        least = 1e-9 * self._materials.fc * section.shape.area * section.shape.height
        moment = np.maximum.accumulate(np.maximum(moment, least), axis=1)
        # Softening concrete may lower the moment past its peak. That counts as a plateau.
        slope = np.maximum(curvature / ultimate, 1e-9) ** LEAST_SLOPE
        moment = np.minimum.accumulate((moment / slope)[:, ::-1], axis=1)[:, ::-1] * slope
        self._points[:, new] = moment, plane.face_strain, curvature
        self._found[new] = True


class _Fibres:
    """Planes are (stations, points)."""

    def __init__(
        self, prestressed: PrestressedSection, materials: Materials, face: Face, index: Indices
    ) -> None:
        self._materials, self._section = materials, materials.section
        self._side = side = profile(self._section.shape, self._section.bars, face)
        self._bar_depths, layer = np.unique(side.bar_depths, return_inverse=True)
        self._bar_areas = np.bincount(layer, side.bar_areas)
        self._centroid = prestressed.depth_of(face, uncracked_section(self._section).centroid)
        self._crushing = concrete_strains(self._section.concrete, materials.fc)[1]
        self._axial = prestressed.axial[index, None]
        tendons = prestressed.tendons.part(index)
        self._depths = prestressed.depth_of(face, prestressed.heights[:, index, None])
        self._areas = tendons.area[..., None]
        self._prestress = prestressed.decompression_force[:, index, None] / self._areas
        self._moduli = tendons.stiffness[..., None] / self._areas
        self._steel = tendons.E[..., None], tendons.fy[..., None], tendons.strength[..., None]

    def forces(self, plane: StrainPlane) -> tuple[Array, Array]:
        """Axial force, tension positive, and the opening moment on the whole section."""
        concrete, steel = self._materials.concrete, self._section.steel
        axis = plane.compression_depth(self._section.shape.height)
        depth, area = (one.reshape(*axis.shape, -1) for one in self._side.points(axis.ravel(), order=4))
        fibres = StrainPlane(plane.face_strain[..., None], plane.curvature[..., None])
        in_concrete = area * concrete(fibres.at(depth))
        strain = fibres.at(self._bar_depths)
        in_bars = self._bar_areas * (np.clip(steel.E * strain, -steel.fy, steel.fy) - concrete(strain))
        elastic = self._prestress + self._moduli * plane.at(self._depths)
        in_tendons = self._areas * np.where(self._moduli > 0, yielded_stress(elastic, *self._steel), elastic)
        axial = in_concrete.sum(axis=-1) + in_bars.sum(axis=-1) + in_tendons.sum(axis=0)
        about_face = np.sum(in_concrete * depth, axis=-1) + in_bars @ self._bar_depths
        about_face += np.sum(in_tendons * self._depths, axis=0)
        return axial, about_face - axial * self._centroid

    def balancing_strain(self, curvature: Array) -> Array:
        """The strain at the compression face that carries the axial force at each curvature."""
        peak = concrete_strains(self._section.concrete, self._materials.fc)[0]
        most = np.minimum(self._crushing, peak + curvature * self._section.shape.height / 2)
        yielding = np.full_like(most, self._section.steel.fy / self._section.steel.E)
        return self._balanced(lambda strain: StrainPlane(strain, curvature), yielding, -most).face_strain

    def limiting_curvature(self, *, broken: bool) -> Array:
        """(stations, 1): at which the concrete crushes, or else a bar or a tendon yields or is `broken`."""
        steel, (E, fy, _) = self._section.steel, self._steel
        in_bars = self._materials.steel_strain if broken else steel.fy / steel.E
        in_tendons = np.maximum((RUPTURE_STRAIN if broken else fy / E) - self._prestress / E, 1e-5)

        def plane(axis: Array) -> StrainPlane:
            tendons = np.max((self._moduli > 0) * (self._depths - axis) / in_tendons, axis=0)
            bars = (self._bar_depths.max(initial=0) - axis) / in_bars
            curvature = 1 / np.maximum(np.maximum(tendons, bars), axis / self._crushing)
            return StrainPlane(-axis * curvature, curvature)

        height = np.full_like(self._axial, self._section.shape.height)
        return self._balanced(plane, 1e-4 * height, 2 * height).curvature

    def _balanced(self, plane: Callable[[Array], StrainPlane], pulled: Array, pushed: Array) -> StrainPlane:
        """By bisection of the argument of `plane`, between values with too much tension and too little."""
        for _ in range(_HALVINGS):
            middle = (pulled + pushed) / 2
            too_much = self.forces(plane(middle))[0] > self._axial
            pulled, pushed = np.where(too_much, middle, pulled), np.where(too_much, pushed, middle)
        return plane((pulled + pushed) / 2)
