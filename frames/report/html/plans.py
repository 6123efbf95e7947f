"""The list of plans that a result has: each one's title, its note, and what makes a loading govern it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from markupsafe import Markup

from frames.report.html.arrangement_plan import arrangement_plan
from frames.report.html.crack_plan import crack_plan, face_widths
from frames.report.html.effect_plans import EffectPlans
from frames.report.html.loadings import Loading
from frames.report.html.plan_sheet import PlanSheet
from frames.report.html.reaction_plan import reaction_plan
from frames.report.html.sheet_geometry import Drawing
from stiffness.inputs.arrays import Mask
from stiffness.sections.reinforcement import FACES


@dataclass(frozen=True)
class PlanQuantity:
    """A quantity that a plan can show.

    Attributes:
        key: The quantity's name in the page's data.
        title: The quantity's name for the reader.
        column: The column of the stations that is shown, or "fz" for the reactions.
        note: A remark on how to read the plan.
        draw: Makes the plan under one loading.
        severity: Measures a loading. The one with the largest measure governs.
        shows_cracks: Whether this is a plan of cracks.
    """

    key: str
    title: str
    column: str
    note: str
    draw: Callable[[Loading], Markup]
    severity: Callable[[Loading], float]
    shows_cracks: bool = False


class Plans:
    """The general arrangement of a result, and the `quantities` that it has plans of, in the page's order."""

    def __init__(self, drawing: Drawing, loadings: Sequence[Loading]) -> None:
        self._drawing, self._loadings = drawing, loadings
        self._sheet = PlanSheet(drawing)
        self._effects = EffectPlans(self._sheet)
        self.quantities = [
            self._deflection(),
            self._reactions(),
            *self._slab_moments(),
            *self._member_forces(),
            *self._cracks(),
            *self._stiffness_ratios(),
        ]

    def arrangement(self) -> Markup:
        """The plan of the structure itself, with no results on it."""
        return arrangement_plan(self._sheet)

    def _any_has(self, column: str) -> bool:
        return any(loading.has(column) for loading in self._loadings)

    def _deflection(self) -> PlanQuantity:
        note = "Downwards is positive. Figures are the largest in each span, from the unloaded position."
        severity = partial(_largest_magnitude, "uz", self._drawing.on_beam | self._drawing.on_strip)
        return PlanQuantity("uz", "Deflection", "uz", note, self._effects.deflection, severity)

    def _reactions(self) -> PlanQuantity:
        note = "Upwards is positive; a wall's is its total. Blue is uplift."
        draw = partial(reaction_plan, self._sheet)
        return PlanQuantity("fz", "Reactions", "fz", note, draw, _total_reaction)

    def _slab_moments(self) -> Iterator[PlanQuantity]:
        curved = self._drawing.headings is not None
        along, across = ("the curve", "the radius") if curved else ("the plan's x", "the plan's y")
        for column, title, sign_note in (
            ("mx", "Slab moment mx", f"For bars along {along}; sagging is positive."),
            ("my", "Slab moment my", f"For bars along {across}; sagging is positive."),
            ("mxy", "Slab twisting moment mxy", "Positive where it sags the slab along the line y = x."),
        ):
            if self._sheet.has_slab and self._any_has(column):
                note = f"{sign_note} Figures are peaks; colours are smoothed."
                draw = partial(self._effects.slab_moment, column)
                severity = partial(_largest_magnitude, column, self._drawing.on_strip)
                yield PlanQuantity(column, title, column, note, draw, severity)

    def _member_forces(self) -> Iterator[PlanQuantity]:
        """Plans of moment, torque and shear. Strips are left out if the slab has plans of its own moments."""
        drawing = self._drawing
        has_beams, has_slab_moments = drawing.is_beam.any(), self._any_has("mx")
        if has_slab_moments and not has_beams:
            return
        if has_beams and (has_slab_moments or not self._sheet.has_slab):
            members, where = "beams", drawing.on_beam
        else:
            members, where = "members", drawing.on_beam | drawing.on_strip
        for column, sign_note in (("moment", "Sagging is positive. "), ("torque", ""), ("shear", "")):
            title = f"{column.capitalize()} in the {members}"
            note = f"{sign_note}Figures are the peaks of each span."
            draw = partial(self._effects.force, column, where)
            yield PlanQuantity(column, title, column, note, draw, partial(_largest_magnitude, column, where))

    def _cracks(self) -> Iterator[PlanQuantity]:
        note = "Strokes show direction, not spacing."
        if not self._any_has("crack_width_bottom") and not self._any_has("crack_width_top"):
            note += " Where both faces crack, the width is the larger."
        for face in FACES:
            title, column = f"Cracks in the {face} face", f"crack_{face}"
            if self._any_has(column):
                draw, severity = partial(crack_plan, self._sheet, face), partial(_widest_crack, face)
                yield PlanQuantity(face, title, column, note, draw, severity, shows_cracks=True)

    def _stiffness_ratios(self) -> Iterator[PlanQuantity]:
        note = "Cracked divided by uncracked, at the same creep. Grey has not cracked."
        for column in ("EI", "GJ"):
            draw, severity = partial(self._effects.stiffness_ratio, column), partial(_softness, column)
            yield PlanQuantity(column, f"Stiffness ratio {column}", column, note, draw, severity)


def _largest_magnitude(column: str, where: Mask, loading: Loading) -> float:
    return float(np.abs(loading.extreme(column)[where]).max(initial=0))


def _total_reaction(loading: Loading) -> float:
    _, greatest = loading.reactions()
    return float(greatest.sum())


def _widest_crack(face: str, loading: Loading) -> float:
    return float(face_widths(face, loading).max())


def _softness(column: str, loading: Loading) -> float:
    """A measure that grows as the mean ratio of cracked to uncracked "EI" or "GJ" falls."""
    return -float(loading.ratio(column).mean())
