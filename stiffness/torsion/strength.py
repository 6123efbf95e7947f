"""Torsional strength of concrete: the uncracked section, and what a normal crack leaves of it."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
import shapely
from scipy.optimize import brentq

from stiffness.elasticity.saint_venant import torsion_field
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError
from stiffness.sections.section import Section
from stiffness.sections.web import stirrup_body, tube, web_width, with_overhangs

CRACKING_RULES = ("elastic", "ec2", "aci318")


def cracking_torque(section: Section, rule: str = "elastic") -> float:
    """The pure torque that opens diagonal cracks, in N m.

    Args:
        section: The section. A slab strip takes its plate's torque, fct b t^2/6, under every rule.
        rule: With "elastic", the peak shear stress reaches the tensile strength. With "ec2", the stress in
            the thin-walled tube does (EN 1992-1-1, 6.3.2). "aci318" gives 0.33 sqrt(f'c) Acp^2/pcp
            (ACI 318-19, 22.7.5).
    """
    shape, fct = section.shape, section.concrete.direct_tension
    if shape.kind == "slab":
        return fct * shape.area * shape.height / 6
    if rule == "ec2":
        wall_thickness, enclosed_area = tube(section)
        return 2 * enclosed_area * wall_thickness * fct
    if rule == "aci318":
        return _aci318_cracking_torque(section)
    return zone_torque(shape.polygon, fct)


def _aci318_cracking_torque(section: Section) -> float:
    """The cracking torque 0.33 sqrt(f'c) Acp^2/pcp, N m (ACI 318-19, 22.7.5)."""
    specified_strength = section.concrete.fck
    if specified_strength is None:
        raise InputError("ACI 318's cracking torque needs the strength; give fc or a grade", "concrete")
    cracking_stress = 0.33e6 * math.sqrt(specified_strength / 1e6)
    # Flanges count only where they raise the torque.
    bodies = filter(None, (stirrup_body(section), with_overhangs(section.shape)))
    section_modulus = max(body.area**2 / body.length for body in bodies)
    return float(cracking_stress * section_modulus)


def strut_utilisation(section: Section, torque: Array, shear: Array) -> Array:
    """T/Tmax + V/Vmax of 45-degree struts, with `fc` as given (EN 1992-1-1, eqs. 6.9, 6.29 and 6.30).

    It is zero where the concrete has no `fc`. The lever arm is taken as 0.8 of the height.
    """
    fc, fck = section.concrete.fc, section.concrete.fck
    if fc is None or fck is None:
        return np.zeros(len(torque))
    strength_reduction = 0.6 * (1 - min(fck, 90e6) / 250e6)
    strut_strength = strength_reduction * fc
    wall_thickness, enclosed_area = tube(section)
    crushing_torque = strut_strength * enclosed_area * wall_thickness
    crushing_shear = strut_strength * web_width(section.shape) * 0.8 * section.shape.height / 2
    return np.abs(torque) / crushing_torque + np.abs(shear) / crushing_shear


@lru_cache(maxsize=1024)
def zone_torque(zone: shapely.Polygon | shapely.MultiPolygon, fct: float) -> float:
    """The torque that cracks an outline, N m; for a rectangle, alpha b t^2 fct (Orlova 2020, eq. 4.11)."""
    return fct * torsion_field(zone).section_modulus


def torsion_limit(zone: float, share: Callable[[float], float]) -> float:
    """The torque T at which the uncracked zone fails in torsion, N m: T - Mts = `zone`.

    This is eq. 4.23 of Orlova (2020). The result is infinite if no torque fails the zone.

    Args:
        zone: The torque that the uncracked zone carries without the dowels, N m.
        share: A function that gives the dowels' share Mts/T at a torque.
    """

    def excess(torque: float) -> float:
        return torque * abs(1 - share(torque)) - zone

    # Double the torque until the root is bracketed.
    low, high = 0.0, zone
    for _ in range(40):
        if excess(high) >= 0:
            return float(brentq(excess, low, high, rtol=1e-9))
        low, high = high, 2 * high
    return math.inf


def shear_limit(area: float, fct: float, lever: float) -> float:
    """The torque fsh A zs at which the uncracked zone shears off, N m (Orlova 2020, eq. 4.9).

    The thesis gives no value for the shear strength fsh. Pure shear cracks concrete at fct, so that is used.

    Args:
        area: The area A of the uncracked zone, m2.
        fct: The tensile strength of the concrete, Pa.
        lever: The height zs from the bars to the zone's centroid, m.
    """
    return fct * area * lever
