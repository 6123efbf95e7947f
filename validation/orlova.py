"""The tables of Orlova's thesis (2020), recomputed."""

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.providers.torsion import CrackTorsion, TorsionProvider
from stiffness.sections.cracks import Crack
from stiffness.sections.materials import Concrete
from stiffness.sections.reinforcement import Bar
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape
from stiffness.torsion.crack_flexibility import Flexibility
from stiffness.torsion.cracked_provider import CrackedTorsion
from stiffness.torsion.dowels import dowel_forces, thesis_dowels
from stiffness.torsion.stepped import stepped_constant
from stiffness.torsion.strength import torsion_limit, zone_torque
from stiffness.torsion.two_tee import half_twist, tees
from validation.reference import MM, SPACING, TORQUE, Comparison, rows, thesis_beam, thesis_crack

# The thesis's programs take the bars 20 mm up, though the beams had them at 25.
_BAR_LEVEL = 20 * MM
_HALF_GAUGE = 20 * MM


def solved(provider: TorsionProvider, section: Section, crack: Crack, torque: float = 0.0) -> CrackTorsion:
    found = provider.law(section).at_crack(crack, torque)
    assert found is not None
    return found


def table_2_1() -> list[Comparison]:
    """Twist of half a block by two tees, with the printed ku."""
    return [
        Comparison(
            f"{row['crack_height']:g}",
            TORQUE * half_twist(thesis_beam(), thesis_crack(row["crack_height"]), row["ku"]),
            row["twist_two_tee"],
        )
        for row in rows("orlova_table_2_1")
    ]


def table_2_2(provider: CrackedTorsion) -> list[Comparison]:
    """Slip at the tension face of rectangles under a unit torque, read at a thin bar there."""
    found = []
    for row in rows("orlova_table_2_2"):
        shape = Shape.rectangle(row["width"] * MM, row["height"] * MM)
        section = Section(shape, Concrete(E=25e9, fct=2.7e6), (Bar(0, MM, 2 * MM),))
        slip = provider.flexibility(section, Crack("bottom", shape.height - 30 * MM, 400 * MM)).TQ[0]
        found.append(Comparison(f"{row['width']:g} x {row['height']:g}", slip, row["slip_solid"]))
    return found


def table_2_3(provider: CrackedTorsion | None = None) -> list[Comparison]:
    """A block's twist times 110 mm: by summed rectangles, or by a provider against the solid column."""
    found = []
    for row in rows("orlova_table_2_3"):
        section = thesis_beam(row["flange_width"], row["flange_thickness"], nu=0.2)
        crack = thesis_crack(row["crack_height"])
        if provider:
            twist, printed = provider.flexibility(section, crack).TT, row["displacement_solid"]
        else:
            J = stepped_constant(section.shape, crack, summed=True)
            twist, printed = SPACING / (section.concrete.G * J), row["displacement_stepped"]
        case = f"{row['flange_width']:g} x {row['flange_thickness']:g}, {row['crack_height']:g}"
        found.append(Comparison(case, TORQUE * twist * 110, printed))
    return found


def table_4_1(provider: CrackedTorsion) -> list[Comparison]:
    """Horizontal slip at the bars in mm, for a crack far from any other."""
    found = []
    for row in rows("orlova_tables_4_1_4_2"):
        section = thesis_beam(300, row["flange_thickness"], 8, nu=0.2)
        slip = provider.flexibility(section, Crack("bottom", row["crack_height"] * MM, 3.0)).TQ[0]
        case = f"300 x {row['flange_thickness']:g}, {row['crack_height']:g}"
        found.append(Comparison(case, TORQUE * slip / MM, row["slip_x"]))
    return found


def table_4_3(column: str) -> list[Comparison]:
    """The dowels' torque, in the "solid" or the "two_tee" column."""
    found = []
    for row in rows("orlova_table_4_3"):
        height, diameter = row["crack_height"], row["bar_diameter"]
        flexibility, arms = _printed_block(30, height) if column == "solid" else _two_tee_block(height)
        carried = TORQUE * _share(flexibility, arms, diameter * MM, TORQUE)
        found.append(Comparison(f"{diameter:g}, {height:g}", carried, row[f"Mts_{column}"]))
    return found


def flange_strengths() -> list[Comparison]:
    """Mv of table 4.4: the cracking torque of the top flange alone."""
    printed = {(r["flange_width"], r["flange_thickness"]): r["Mv"] for r in rows("orlova_table_4_4")}
    return [Comparison(f"{b:g} x {t:g}", _flange_torque(b, t), Mv) for (b, t), Mv in printed.items()]


def table_4_4(provider: TorsionProvider, flange_only: bool = False) -> list[Comparison]:
    """Predicted against measured failure torque.

    With `flange_only` the web above the slit is ignored in the strength, as in the thesis.
    """
    found = []
    for row in rows("orlova_table_4_4"):
        sizes = row["flange_width"], row["flange_thickness"], row["bar_diameter"]
        section, crack = thesis_beam(*sizes, nu=0.2), thesis_crack(110)
        if flange_only:
            predicted = _flange_limit(provider, section, crack, _flange_torque(*sizes[:2]))
        else:
            predicted = solved(provider, section, crack).strength
        found.append(Comparison("{:g} x {:g}, {:g}".format(*sizes), predicted, row["torque_measured"]))
    return found


def _flange_limit(provider: TorsionProvider, section: Section, crack: Crack, flange: float) -> float:
    return torsion_limit(flange, lambda torque: solved(provider, section, crack, torque).dowel_share)


def _flange_torque(width: float, thickness: float) -> float:
    return zone_torque(Shape.rectangle(width * MM, thickness * MM).polygon, 2.7e6)


def _share(flexibility: Flexibility, arms: Array, diameter: float, torque: float) -> float:
    dowels = thesis_dowels(np.full(2, diameter), 25e9)
    return float(dowel_forces(flexibility, dowels, np.array([torque]))[0] @ arms)


def _two_bars(slips: list[float], matrix: list[list[float]], lever: float) -> tuple[Flexibility, Array]:
    """The thesis's form, whose Qx is on both bars together, in terms of the forces on one."""
    both = np.array([2.0, 1.0])
    return Flexibility(0, np.array(slips), np.array(matrix) * both), both * [lever, 2 * _HALF_GAUGE]


def _printed_block(thickness: float, height: float) -> tuple[Flexibility, Array]:
    """The flexibilities of tables 4.1 and 4.2."""
    row = next(
        row
        for row in rows("orlova_tables_4_1_4_2")
        if (row["flange_thickness"], row["crack_height"]) == (thickness, height)
    )
    slips = [row[key] * MM / TORQUE for key in ("slip_x", "slip_z")]
    matrix = [[row[f"{axis}x"] * MM / 20e3, row[f"{axis}z"] * MM / 10e3] for axis in "xz"]
    return _two_bars(slips, matrix, (220 + height) / 2 * MM - _BAR_LEVEL)


def _two_tee_block(height: float) -> tuple[Flexibility, Array]:
    """As the thesis's program builds it. The matrix is not symmetric, so the provider does not use it."""
    section, crack = thesis_beam(), thesis_crack(height)
    upper, lower = tees(section, crack)
    cracked, whole = half_twist(section, crack), SPACING / (2 * (upper.GJ + lower.GJ))
    lever = crack.height + upper.arm - _BAR_LEVEL
    slips = [
        cracked * lever - whole * (section.shape.polygon.centroid.y - _BAR_LEVEL),
        (cracked - whole) * _HALF_GAUGE,
    ]
    return _two_bars(slips, [[2 * lever * slip, 4 * _HALF_GAUGE * slip] for slip in slips], lever)
