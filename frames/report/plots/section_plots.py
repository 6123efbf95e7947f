"""Plots of one section: its outline, its torsional stress, its moment-curvature curve and its GJ."""

from os import PathLike
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Polygon

from frames.report.output_folder import SECTION_OUTPUT
from frames.report.plots.figure_style import CRACKED, UNCRACKED, axes_or_new, chart, new_figure, png
from frames.results.display_units import display_unit
from stiffness.inputs.units import Units
from stiffness.mechanics import torsion_field, twist_centre
from stiffness.providers.bending import BendingProvider
from stiffness.response.moment_curvature import moment_curvature
from stiffness.response.section_laws import SectionLaws
from stiffness.sections.cracks import Crack
from stiffness.sections.reinforcement import FACES, SIGNS
from stiffness.sections.section import Section
from stiffness.torsion.strength import cracking_torque


def plot_section(
    section: Section, crack: Crack | None = None, *, units: Units | None = None, ax: Axes | None = None
) -> Axes:
    """Draw a section's outline and bars.

    Args:
        section: The concrete section.
        crack: A crack whose zone is hatched; none by default.
        units: The display units. The axes are in their `section` unit, which is mm by default.
        ax: The axes to draw on, and to return; those of a new figure by default.
    """
    ax, units = axes_or_new(ax), units or Units()
    shape, size = section.shape, units.si(section=1)
    outline = Polygon(np.array(shape.outline) / size, facecolor="#e4e7eb", edgecolor="black")
    ax.add_patch(outline)
    if crack is not None:
        low = shape.bottom if crack.face == "bottom" else shape.top - crack.height
        left, _, right, _ = shape.polygon.bounds
        corners = np.array(
            [(left, low), (right, low), (right, low + crack.height), (left, low + crack.height)]
        )
        zone = Polygon(corners / size, facecolor="none", edgecolor=CRACKED, hatch="//", label="cracked")
        ax.add_patch(zone).set_clip_path(outline)
    for hole in shape.holes:
        ax.add_patch(Polygon(np.array(hole) / size, facecolor="white", edgecolor="black"))
    for bar in section.bars:
        ax.add_patch(Circle((bar.y / size, bar.z / size), bar.diameter / 2 / size, color="black"))
    ax.autoscale_view()
    ax.set(aspect="equal", xlabel=f"y, {units.section}", ylabel=f"z, {units.section}")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def write_section_drawings(
    folder: str | PathLike[str],
    laws: SectionLaws,
    bending: BendingProvider,
    forces: tuple[float, float, float],
    crack: Crack | None,
    units: Units,
) -> list[Path]:
    """Write a section's four drawings, and return their paths.

    Args:
        folder: The folder to write to.
        laws: The laws of the section.
        bending: The provider for the curve of moment against curvature.
        forces: The moment and the torque, N m, and the axial force, N.
        crack: The crack that goes with those forces, if any.
        units: The display units of the axes.
    """
    figures = {name: new_figure(6.5, 4.8) for name in ("section", "torsion_stress", "moment_curvature")}
    figures["torsional_stiffness"] = new_figure(10, 4.2)
    outline = figures["section"].add_subplot()
    plot_section(laws.section, crack, units=units, ax=outline)
    y, z = np.array(twist_centre(laws.section)) / units.si(section=1)
    outline.plot(
        y, z, "+", color="#1d4ed8", markersize=14, markeredgewidth=2, label="twist centre, uncracked"
    )
    figures["section"].legend(loc="outside upper center", ncols=2, frameon=False)
    _shear_stress(figures["torsion_stress"].add_subplot(), laws.section, units)
    _, _, axial = forces
    moment_range = _moment_curvature(
        figures["moment_curvature"].add_subplot(), laws.section, bending, axial, units
    )
    _torsional_stiffness(
        list(figures["torsional_stiffness"].subplots(1, 2, sharey=True)), laws, forces, moment_range, units
    )
    return SECTION_OUTPUT.write(folder, {f"{name}.png": png(figure) for name, figure in figures.items()})


def _shear_stress(ax: Axes, section: Section, units: Units) -> None:
    """Draw the Saint-Venant shear stress under a unit torque."""
    field = torsion_field(section.shape.polygon)
    torque, shear = display_unit("moment", units), display_unit("stress", units)
    scale = torque.size / shear.size
    stress = scale * np.hypot(*field.stresses.T)
    peak = scale / field.section_modulus
    y, z = field.points.T / units.si(section=1)
    shading = ax.tripcolor(y, z, stress, triangles=field.triangles, shading="gouraud", vmin=0, vmax=peak)
    label = f"{shear.label} per {torque.label} of torque"
    ax.figure.colorbar(shading, ax=ax, label=label, extend="max" if stress.max() > 1.02 * peak else "neither")
    ax.set(aspect="equal", xlabel=f"y, {units.section}", ylabel=f"z, {units.section}")
    ax.set_title("Shear stress in the uncracked outline")


def _moment_curvature(
    ax: Axes, section: Section, bending: BendingProvider, axial: float, units: Units
) -> tuple[float, float]:
    """Draw the curve of each sign, and return a range of moments that covers both, hogging first, N m."""
    moment, length = display_unit("moment", units), display_unit("length", units)
    ends = {}
    for face, colour in zip(FACES, (CRACKED, "#1d4ed8"), strict=True):
        curve = moment_curvature(section, face, axial, bending=bending)
        label = "sagging" if face == "bottom" else "hogging"
        ax.plot(curve.curvature * length.size, curve.moment / moment.size, color=colour, label=label)
        ends[face] = SIGNS[face] * max(float(curve.moment[-1]), 1.5 * curve.cracking_moment)
    ax.legend(frameon=False)
    chart(ax, f"Curvature, 1/{length.label}", moment.heading("Moment"))
    ax.set_title("Up to failure, or to first yield under a linear law")
    return ends["top"], ends["bottom"]


def _torsional_stiffness(
    axes: list[Axes],
    laws: SectionLaws,
    forces: tuple[float, float, float],
    moment_range: tuple[float, float],
    units: Units,
) -> None:
    """Draw GJ against the moment at the given torque, and against the torque at two moments."""
    unit = display_unit("moment", units)
    hogging, sagging = moment_range
    against_moment, against_torque = axes
    moment, torque, axial = forces
    uncracked = laws.section.GJ_uncracked
    ones = np.ones(600)

    moments = np.linspace(min(hogging, moment), max(sagging, moment), len(ones))
    GJ = laws.GJ(moments, torque * ones, axial * ones)
    against_moment.plot(moments / unit.size, GJ / uncracked, color=CRACKED)
    against_moment.set_title(f"At a torque of {torque / unit.size:g} {unit.label}")
    against_moment.set_ylim(0, 1.05)
    chart(against_moment, unit.heading("Moment"), "GJ / uncracked GJ")

    largest_torque = max(1.4 * cracking_torque(laws.section), abs(torque))
    torques = np.linspace(0, largest_torque, len(ones))
    for fixed_moment, colour in {0.0: UNCRACKED, moment or sagging: CRACKED}.items():
        GJ = laws.GJ(fixed_moment * ones, torques, axial * ones)
        label = f"M = {fixed_moment / unit.size:.4g} {unit.label}"
        against_torque.plot(torques / unit.size, GJ / uncracked, color=colour, label=label)
    against_torque.legend(frameon=False)
    chart(against_torque, unit.heading("Torque"), "")
