"""The tables of the first page, and those of the analysis."""

from collections.abc import Iterator, Sequence

import numpy as np
from markupsafe import Markup

from frames.report.html.loadings import Loading
from frames.report.html.number_format import figures
from frames.report.html.sheet_geometry import Drawing
from frames.report.html.text_tables import Cell, Figure, Table, table
from frames.report.tables.check_summary import check_headings, check_rows
from frames.report.tables.range_summary import range_headings, range_rows
from frames.results.redistribution import stiffness_ratios
from frames.results.result import Result
from frames.results.state import arrays, column_unit
from stiffness.inputs.arrays import Array, Mask

_MOST_AGED = 6
_SENSES = (("sagging", 1), ("hogging", -1))
_NOTHING = 1e-5
"""In display units. Anything less is round-off."""


def check_table(result: Result) -> Table:
    rows = []
    for check, row in zip(result.checks.values(), check_rows(result.checks, result.units), strict=True):
        word = "passed" if check.passed else "NOT MADE" if check.reason else "FAILED"
        verdict = Markup('<b class="verdict {}">{}</b>').format("good" if check.passed else "bad", word)
        rows.append((row[0], verdict, *row[2:]))
    return table("Checks", check_headings(result.checks, result.units), rows)


def range_tables(result: Result) -> Iterator[Table]:
    if result.ranges is not None:
        title = f"Range over {len(result.ranges.variants)} runs"
        yield table(title, range_headings(result.ranges), range_rows(result.ranges, result.units))


def equilibrium_table(result: Result, loadings: Sequence[Loading]) -> Table:
    """The load is added up from the loads themselves, and not from the solution."""
    size, force = result.units.si(force=1), result.units.force
    rows: list[Sequence[Cell]] = []
    for loading in loadings:
        state = loading.state
        reaction = (
            arrays(state).reactions[:, 0].sum() if state.total_reaction is None else state.total_reaction
        )
        load = None if state.total_load is None else Figure(figures(state.total_load / size, 5))
        error = Figure(f"{state.imbalance:.0e}" if state.imbalance else "0")
        solves = loading.traffic.solves if loading.traffic else state.solves
        term = f"short-term, on {loading.traffic.permanent}" if loading.traffic else _term(loading)
        reacted = Figure(figures(reaction / size, 5))
        rows.append((str(loading.number), loading.title("load"), term, load, reacted, error, Figure(solves)))
    header = "No.", "Combination", "Duration", f"Load, {force}", f"Reaction, {force}", "Imbalance", "Solves"
    note = "Imbalance is the largest error in the balance of forces and moments, as a share of the load."
    return table("Total load against total reaction", header, rows, note)


def _term(loading: Loading) -> str:
    state = loading.state
    parts = [f"creep {state.creep:.3g}"] if state.creep else []
    parts += [f"shrinkage {state.shrinkage * 1e6:.0f}e-6"] if state.shrinkage else []
    parts += [f"multiplier {state.multiplier:.3g}"] if state.multiplier else []
    return ", ".join(parts) + (" at most" if state.ageing else "") if parts else "short-term"


def ageing_tables(result: Result) -> Iterator[Table]:
    """Each section's own creep and shrinkage. Of many sections, the thinnest and the thickest."""
    size = result.units.si(section=1)
    rows = []
    for name, state in result.combinations.items():
        ageing = sorted(state.ageing, key=lambda one: one.notional_size)
        for one in ageing if len(ageing) <= _MOST_AGED else (ageing[0], ageing[-1]):
            rows.append((name, one.section, one.notional_size / size, one.creep, one.shrinkage * 1e6))
    if rows:
        header = (
            "Combination",
            "Section",
            f"Notional size, {result.units.section}",
            "Creep",
            "Shrinkage, 1e-6",
        )
        cut = any(len(state.ageing) > _MOST_AGED for state in result.combinations.values())
        note = "Only the sections with the least and the greatest notional size; result.json has them all."
        yield table("Creep and shrinkage by section", header, rows, note if cut else "")


def change_table(drawing: Drawing, loadings: Sequence[Loading]) -> Table:
    """Each headline result in the combination that governs it, beside the uncracked peak of the same one."""
    real = drawing.on_beam | drawing.on_strip
    plate = any(loading.has("mx") for loading in loadings)
    members = drawing.on_beam if plate or not drawing.is_strip.any() else real
    wanted = [
        ("Deflection", "uz", 0, real),
        ("Sagging moment", "moment", 1, members),
        ("Hogging moment", "moment", -1, members),
        ("Torque", "torque", 0, members),
        ("Shear", "shear", 0, members),
    ]
    for column in ("mx", "my") if plate and not any(loading.traffic for loading in loadings) else ():
        wanted += [(f"Slab {column}, {name}", column, sign, drawing.on_strip) for name, sign in _SENSES]
    wanted += [("Crack width", "crack_width", 0, real), ("Steel stress at a crack", "steel_stress", 0, real)]
    rows: list[Sequence[Cell]] = []
    for one in wanted:
        # One position of a traffic says nothing of its peak.
        rows += _change(drawing, [loading for loading in loadings if loading.covers(one[1])], *one)
    rows += [row for kind in range(2) for row in _softest(drawing, loadings, kind)]
    header = "Peak", "Uncracked", "Cracked", "Change", "Combination", "Where, when cracked"
    note = "Uncracked is the elastic peak of the same combination, at the same creep."
    return table("What cracking changed", header, rows, note)


def _change(
    drawing: Drawing, loadings: Sequence[Loading], name: str, column: str, sign: int, where: Mask
) -> Iterator[Sequence[Cell]]:
    """A `sign` of 0 asks for the largest magnitude."""

    def measure(loading: Loading, cracked: bool = True) -> Array:
        low, high = loading.bounds(column, cracked=cracked)
        return np.where(where, high if sign > 0 else -low if sign < 0 else np.maximum(high, -low), 0.0)

    if not loadings:
        return
    loading = max(loadings, key=lambda one: measure(one).max())
    values, before = measure(loading), float(measure(loading, cracked=False).max())
    after = float(values.max())
    if max(before, after) > _NOTHING:
        change = (
            Figure(f"{round(100 * (after / before - 1)):+d}%".replace("-", "−").replace("+0", "0"))
            if before > _NOTHING
            else None
        )
        label = column_unit(column, loading.units).heading(name)
        place = drawing.place(int(values.argmax()))
        yield label, before if before > _NOTHING else None, after, change, loading.name, place


def _softest(drawing: Drawing, loadings: Sequence[Loading], kind: int) -> Iterator[Sequence[Cell]]:
    ratios = np.array([stiffness_ratios(arrays(loading.state))[:, kind] for loading in loadings])
    number, member = np.unravel_index(ratios.argmin(), ratios.shape)
    ratio = float(ratios.min())
    if ratio < 0.995:
        label = f"Lowest {('EI', 'GJ')[kind]} ratio of a member"
        place = drawing.place(int(drawing.offsets[member]))
        yield label, 1.0, ratio, Figure(f"−{100 * (1 - ratio):.0f}%"), loadings[int(number)].name, place
