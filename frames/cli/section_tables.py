"""The tables that `crackgrid section` prints."""

from typing import Any

from frames.cli.terminal import print_table
from frames.results.display_units import Quantity, display_unit
from stiffness.inputs.units import Units

Report = dict[str, Any]
"""The figures of one section in SI, as `--json` prints them."""

_DETAILS: dict[str, tuple[str, Quantity]] = {
    "cracking_moment": ("Cracking moment", "moment"),
    "cracking_torque": ("Cracking torque", "moment"),
    "crack_height": ("Crack height", "section"),
    "crack_spacing": ("Crack spacing", "section"),
    "crack_width": ("Crack width", "section"),
    "steel_stress": ("Steel stress", "stress"),
    "torsion_limit": ("Torque that twists the uncracked zone apart", "moment"),
    "shear_limit": ("Torque that shears it off", "moment"),
    "torsion_use": ("Utilisation of torsional strength at the crack", "ratio"),
    "dowel_share": ("Dowels' share of the torque", "ratio"),
    "dowel_force": ("Largest dowel force", "force"),
}
_DOWELS: dict[str, tuple[str, Quantity]] = {
    "y": ("y", "section"),
    "z": ("z", "section"),
    "diameter": ("Diameter", "section"),
    "force_y": ("Qy", "force"),
    "force_z": ("Qz", "force"),
}


def print_section(report: Report, units: Units) -> None:
    """Print in `units` the `report` that `--json` gives in SI."""
    _print_stiffness(report, units)
    values = (report.get("at_crack") or {}) | report
    _print_details(values, units)
    if values.get("dowel_force") and values.get("dowels"):
        _print_dowels(values["dowels"], units)
    if "methods" in report:
        _print_methods(report, units)


def _print_stiffness(report: Report, units: Units) -> None:
    unit = display_unit("stiffness", units)
    rows = []
    for key in ("EI", "GJ"):
        uncracked, cracked = report[f"{key}_uncracked"], report[key]
        ratio = cracked / uncracked if uncracked else None
        rows.append((key, unit.label, uncracked / unit.size, cracked / unit.size, ratio))
    providers = f" ({report['bending']}, {report['torsion']})" if "bending" in report else ""
    print_table(report["section"] + providers, ("", "", "Uncracked", "Cracked", "Ratio"), rows)


def _print_details(values: Report, units: Units) -> None:
    rows = []
    for key, (label, quantity) in _DETAILS.items():
        if values.get(key):
            unit = display_unit(quantity, units)
            rows.append((label, unit.label, values[key] / unit.size))
    if values.get("curvature"):
        rows.append(("Curvature", f"1/{units.length}", values["curvature"] * units.si(length=1)))
    if rows:
        print_table("Cracks and strength", ("", "", "Value"), rows)


def _print_dowels(dowels: list[Report], units: Units) -> None:
    headings, columns = [], []
    for key, (label, quantity) in _DOWELS.items():
        unit = display_unit(quantity, units)
        headings.append(unit.heading(label))
        columns.append([bar[key] / unit.size for bar in dowels])
    print_table("Dowel forces", headings, zip(*columns, strict=True))


def _print_methods(report: Report, units: Units) -> None:
    unit = display_unit("stiffness", units)
    rows = []
    for name, method in report["methods"].items():
        GJ = method["GJ"]
        stiffness = (None, None) if GJ is None else (GJ / unit.size, GJ / report["GJ_uncracked"])
        checks = method["torsion_use"] or None, method["dowel_share"] or None
        rows.append((name, *stiffness, *checks, "; ".join(method["warnings"])))
    headings = "Method", unit.heading("GJ"), "Ratio", "Utilisation", "Dowel share", "Notes"
    print_table("Torsion methods", headings, rows)
