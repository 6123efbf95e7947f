"""The plans: one for each quantity under each loading, and the general arrangement."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import shapely
from markupsafe import Markup
from scipy.spatial import KDTree

from frames.report.html.colour_scales import KEY_HEIGHT, Scale, ratio_scale, signed_scale, width_scale
from frames.report.html.loadings import Loading
from frames.report.html.plan_backdrop import Backdrop
from frames.report.html.reaction_table import support_groups
from frames.report.html.sheet_geometry import Drawing, rings
from frames.report.html.slab_contours import Contours
from frames.report.html.svg import (
    WIDTH,
    Labels,
    figures,
    figures_like,
    path,
    path_data,
    segment_data,
    svg,
    text,
    text_width,
)
from frames.results.span import Span
from frames.results.state import column_unit
from stiffness.inputs.arrays import Array, Indices, Mask

_SECTION_COLOURS = ("#1f4e79", "#c2571a", "#2e7d5b", "#8a3f8f", "#a58a1d", "#3a9bb5", "#a12a3a", "#5b6570")
_MOST_LABELS = 80
_CLEAR = 14


@dataclass(frozen=True)
class Quantity:
    """What a plan can show.

    Attributes:
        key: Its name in the page's data.
        title: Its name for the reader.
        column: Of the stations, or "fz".
        note: How to read it.
        draw: Makes its plan.
        size: The larger this is, the more a loading governs.
    """

    key: str
    title: str
    column: str
    note: str
    draw: Callable[[Loading], Markup]
    size: Callable[[Loading], float]


class Plans:
    def __init__(self, drawing: Drawing, loadings: Sequence[Loading]) -> None:
        self._drawing, self._backdrop = drawing, Backdrop(drawing)
        self._units = drawing.result.units
        self._has_slab = bool(drawing.is_strip.any()) and not shapely.is_empty(drawing.slab)
        self._supports = np.reshape([drawing.node(name) for name in drawing.supports], (-1, 2))
        self.quantities = list(self._quantities(loadings))

    def _quantities(self, loadings: Sequence[Loading]) -> Iterator[Quantity]:
        drawing = self._drawing

        def largest(column: str, where: Mask, loading: Loading) -> float:
            return float(np.abs(loading.extreme(column)[where]).max(initial=0))

        def known(column: str) -> bool:
            return any(loading.has(column) for loading in loadings)

        real = drawing.on_beam | drawing.on_strip
        note = "Downwards is positive. Figures are the largest in each span, from the unloaded position."
        yield Quantity("uz", "Deflection", "uz", note, self._deflection, partial(largest, "uz", real))
        note = "Upwards is positive; a wall's is its total. Blue is uplift."
        yield Quantity("fz", "Reactions", "fz", note, self._reactions, lambda one: one.reactions()[1].sum())
        curved = drawing.headings is not None
        along, across = ("the curve", "the radius") if curved else ("the plan's x", "the plan's y")
        slab = {
            "mx": ("Slab moment mx", f"For bars along {along}; sagging is positive."),
            "my": ("Slab moment my", f"For bars along {across}; sagging is positive."),
            "mxy": ("Slab twisting moment mxy", "Positive where it sags the slab along the line y = x."),
        }
        for key, (title, note) in slab.items():
            if self._has_slab and known(key):
                note += " Figures are peaks; colours are smoothed."
                size = partial(largest, key, drawing.on_strip)
                yield Quantity(key, title, key, note, partial(self._slab_moment, key), size)
        where = drawing.on_beam if drawing.is_beam.any() and (known("mx") or not self._has_slab) else real
        for key in ("moment", "torque", "shear") if drawing.is_beam.any() or not known("mx") else ():
            note = "Sagging is positive. " * (key == "moment") + "Figures are the peaks of each span."
            title = f"{key.capitalize()} in the {'beams' if where is drawing.on_beam else 'members'}"
            yield Quantity(
                key, title, key, note, partial(self._force, key, where), partial(largest, key, where)
            )
        for face in ("bottom", "top"):
            if known(f"crack_{face}"):
                note = "Strokes show direction, not spacing. Where both faces crack, the width is the larger."
                draw, size_of = partial(self._cracks, face), partial(self._widest, face)
                yield Quantity(face, f"Cracks in the {face} face", f"crack_{face}", note, draw, size_of)
        for kind in ("EI", "GJ"):
            note = "Cracked divided by uncracked, at the same creep. Grey has not cracked."
            softness = partial(_softness, kind)
            yield Quantity(kind, f"Stiffness ratio {kind}", kind, note, partial(self._ratio, kind), softness)

    def arrangement(self) -> Markup:
        """The beams by section, the slab's strips, and the names of the panels."""
        drawing, backdrop = self._drawing, self._backdrop
        sections = np.array([member.section for member in drawing.result.plan.members.values()])
        names = list(dict.fromkeys(sections[drawing.is_beam].tolist()))
        parts, key, x = [], [], 60.0
        for i, name in enumerate(names):
            colour = _SECTION_COLOURS[min(i, len(_SECTION_COLOURS) - 1)]
            lines = path_data(drawing.lines(np.flatnonzero(drawing.is_beam & (sections == name))))
            parts.append(path(lines, "member", stroke=colour, stroke_width=f"{backdrop.beam_width:.1f}"))
            if i < len(_SECTION_COLOURS):
                last = i == len(_SECTION_COLOURS) - 1 and len(names) > i + 1
                label = "others" if last else name[: 70 // min(len(names), 8)] or "beam"
                key.append(
                    path(f"M{x:.0f} {drawing.height + 12:.0f}h14", "member", stroke=colour, stroke_width=4)
                )
                key.append(text(x + 18, drawing.height + 15.4, label))
                x += 30 + text_width(label)
        zones = (
            [shapely.box(z.x[0], z.y[0], z.x[1], z.y[1]) for z in drawing.surface.zones]
            if drawing.surface
            else []
        )
        thick = [
            ring
            for zone in zones
            for ring in rings(shapely.intersection(drawing.from_surface(zone), drawing.slab))
        ]
        labels = Labels()
        for span in drawing.result.spans.values():
            outline = shapely.intersection(drawing.outline(span), drawing.slab)
            name = span.name.removeprefix("panel ").removeprefix("cantilever slab ")
            if shapely.area(outline) and np.ptp(shapely.bounds(outline)[::2]) > 1.5 * text_width(name):
                x, y = self._inside(span, outline)
                labels.put(x, y, name, "value quiet")
        under = [backdrop.slab, path(path_data(thick, closed=True), "zone"), backdrop.strips, backdrop.mask]
        return self._plan("Arrangement", None, [*under, backdrop.grid, *parts], labels, "".join(key))

    def _inside(self, span: Span, outline: shapely.Geometry) -> Array:
        """A place for a panel's name. On a curve its outline cuts across others, so its strips give it."""
        drawing = self._drawing
        if drawing.headings is None:
            return shapely.get_coordinates(shapely.point_on_surface(outline)).ravel()
        strips = [drawing.stations([name]) for name in span.members]
        angles = np.array([drawing.headings[own].mean() for own in strips])
        middle = np.isclose(angles, angles[np.abs(angles - angles.mean()).argmin()])
        centres = np.array([drawing.points[own[[0, -1]]].mean(axis=0) for own in strips])
        return np.asarray(centres[middle].mean(axis=0))

    def _plan(
        self, title: str, loading: Loading | None, parts: Iterable[str], labels: Labels, key: str
    ) -> Markup:
        everything = [*parts, self._backdrop.supports, *labels.parts, key]
        return svg(
            WIDTH,
            self._drawing.height + KEY_HEIGHT,
            everything,
            title,
            kind="plan",
            loading=str(loading.number if loading else ""),
        )

    def _key(self, scale: Scale, name: str, column: str) -> str:
        return scale.key(self._drawing.height + 4, column_unit(column, self._units).heading(name))

    @cached_property
    def _everywhere(self) -> Contours:
        return Contours(self._drawing, self._drawing.samples)

    @cached_property
    def _on_strips(self) -> Contours:
        samples = self._drawing.samples
        return Contours(self._drawing, samples[self._drawing.on_strip[samples]])

    @cached_property
    def _round_supports(self) -> list[Indices]:
        """The stations near each support of a slab. No panel's own peak need be the worst there."""
        if not self._has_slab:
            return []
        near = KDTree(self._drawing.points).query_ball_point(self._supports, _CLEAR)
        return [np.array(stations, dtype=np.intp) for stations in near]

    def _deflection(self, loading: Loading) -> Markup:
        values, backdrop = loading.extreme("uz"), self._backdrop
        scale = signed_scale(values)
        if self._has_slab:
            parts = [self._everywhere.bands(values, scale), backdrop.mask, backdrop.grid, backdrop.beams]
        else:
            parts = self._coloured(values, scale, np.ones(len(values), dtype=bool))
        labels = self._peaks([np.abs(values)], values, np.ones(len(values), dtype=bool))
        return self._plan("Deflection", loading, parts, labels, self._key(scale, "Deflection", "uz"))

    def _slab_moment(self, column: str, loading: Loading) -> Markup:
        values, backdrop, where = loading.extreme(column), self._backdrop, self._drawing.on_strip
        scale = signed_scale(values[where], peaked=True)
        parts = [self._on_strips.bands(values, scale), backdrop.mask, backdrop.grid, backdrop.beams]
        labels = self._peaks([values, -values], values, where, at_supports=True)
        return self._plan(column, loading, parts, labels, self._key(scale, column, column))

    def _force(self, column: str, where: Mask, loading: Loading) -> Markup:
        values = loading.extreme(column)
        scale = signed_scale(values[where])
        labels = self._peaks(
            [values, -values] if column == "moment" else [np.abs(values)], values, where, beside=True
        )
        key = self._key(scale, column.capitalize(), column)
        return self._plan(column, loading, self._coloured(values, scale, where), labels, key)

    def _ratio(self, kind: str, loading: Loading) -> Markup:
        drawing, scale = self._drawing, ratio_scale()
        parts = self._coloured(loading.ratio(kind), scale, drawing.on_beam | drawing.on_strip)
        return self._plan(kind, loading, parts, Labels(), scale.key(drawing.height + 4, f"{kind} ratio"))

    def _coloured(self, values: Array, scale: Scale, where: Mask) -> list[str]:
        """The members in their classes' colours, with the beams wider and outlined."""
        drawing, backdrop = self._drawing, self._backdrop

        def paths(steps: Indices, width: float) -> Iterator[str]:
            classes = scale.classes(values[steps].mean(axis=1))
            for i, colour in enumerate(scale.colours):
                data = segment_data(_joined(drawing.points[steps[classes == i]]))
                yield path(data, "member", stroke=colour, stroke_width=f"{width:.1f}")

        first = drawing.steps[:, 0]
        strips = paths(drawing.steps[(where & drawing.on_strip)[first]], backdrop.strip_width)
        beams = paths(drawing.steps[(where & drawing.on_beam)[first]], backdrop.beam_width)
        casing = backdrop.beams_as("beam", backdrop.beam_width + 1.8)
        return [backdrop.slab, backdrop.mask, backdrop.grid, *strips, casing, *beams]

    def _peaks(
        self,
        measures: Sequence[Array],
        values: Array,
        where: Mask,
        *,
        beside: bool = False,
        at_supports: bool = False,
    ) -> Labels:
        """`values` where each measure is largest in each span, and `at_supports` of a slab.

        The largest of all comes first, in bold.

        A figure stands on its place, or `beside` it so as not to hide it. None hides a support.
        """
        drawing, labels = self._drawing, Labels()
        groups = [np.flatnonzero(where), *(own[where[own]] for own in drawing.span_stations.values())]
        groups += [own[where[own]] for own in self._round_supports if at_supports]
        largest = float(np.abs(values[where]).max(initial=0))
        found = [
            (i > 0, -measure[own].max(), int(own[measure[own].argmax()]))
            for measure in measures
            for i, own in enumerate(groups)
            if len(own) and measure[own].max() > 0.03 * largest
        ]
        named: list[Array] = []
        for lesser, _, station in sorted(found)[:_MOST_LABELS]:
            x, y = drawing.points[station]
            # Beside a larger figure, a smaller one could be taken for the peak.
            if np.hypot(*(np.reshape(named, (-1, 2)) - (x, y)).T).min(initial=np.inf) < _CLEAR:
                continue
            named.append(drawing.points[station])
            words = figures_like(values[station], largest)
            if beside or np.hypot(*(self._supports - (x, y)).T).min(initial=np.inf) < _CLEAR:
                x, y = x + text_width(words) / 2 + 7, y - 11
            labels.put(x, y, words, "value" if lesser else "value peak")
        return labels

    def _face_widths(self, face: str, loading: Loading) -> Array:
        """A station has one width, that of its wider crack."""
        return np.where(loading.extreme(f"crack_{face}") > 0, loading.at_worst("crack_width"), 0.0)

    def _widest(self, face: str, loading: Loading) -> float:
        return float(self._face_widths(face, loading).max())

    def _cracks(self, face: str, loading: Loading) -> Markup:
        drawing, backdrop = self._drawing, self._backdrop
        widths = self._face_widths(face, loading)
        cracked = loading.extreme(f"crack_{face}") > 0
        parts = [
            backdrop.slab,
            backdrop.mask,
            backdrop.grid,
            backdrop.beams_as("pale", backdrop.beam_width + 2),
        ]
        if not cracked.any():
            return self._plan(
                "Cracks", loading, parts, Labels(), text(WIDTH / 2, drawing.height + 16, "None", "middle")
            )
        scale = width_scale(float(widths.max()) or 1.0)
        for where, spacing in ((drawing.on_strip, 5 * backdrop.strip_width), (drawing.on_beam, 4.0)):
            stations = _one_a_cell(np.flatnonzero(cracked & where), drawing.points, widths, max(spacing, 4))
            length = backdrop.beam_width + 4 if where is drawing.on_beam else max(spacing, 4) * 0.9
            reach = self._crack_directions(face, loading, stations) * length / 2
            strokes = np.stack([drawing.points[stations] - reach, drawing.points[stations] + reach], axis=1)
            classes = scale.classes(widths[stations])
            for i, colour in enumerate(scale.colours):
                width = f"{0.8 + 1.0 * (i + 1) / len(scale.colours):.1f}"
                parts.append(
                    path(segment_data(strokes[classes == i]), "member", stroke=colour, stroke_width=width)
                )
        key = self._key(scale, "Crack width", "crack_width") if widths.any() else ""
        return self._plan(
            "Cracks",
            loading,
            parts,
            self._peaks([widths], widths, cracked, beside=True, at_supports=True),
            key,
        )

    def _crack_directions(self, face: str, loading: Loading, stations: Indices) -> Array:
        """Unit vectors on the sheet: a plate's own direction, and otherwise square to the member."""
        drawing = self._drawing
        member = drawing.owner[stations]
        before = np.maximum(stations - 2, drawing.offsets[member])
        after = np.minimum(stations + 2, drawing.offsets[member + 1] - 1)
        run = drawing.points[after] - drawing.points[before]
        angles = np.arctan2(-run[:, 1], run[:, 0]) + np.pi / 2
        if loading.has(f"crack_angle_{face}"):
            is_plate = drawing.on_strip[stations]
            angles = np.where(is_plate, loading.extreme(f"crack_angle_{face}")[stations], angles)
        return np.column_stack([np.cos(angles), -np.sin(angles)])

    def _reactions(self, loading: Loading) -> Markup:
        drawing, backdrop, labels = self._drawing, self._backdrop, Labels()
        low, high = loading.reactions()
        groups = support_groups(drawing, apart=loading.traffic is not None)
        totals = [(high[own].sum(), low[own].sum(), own) for own in groups.values()]
        largest = max((max(abs(most), abs(least)) for most, least, _ in totals), default=0.0)
        parts = [backdrop.slab, backdrop.mask, backdrop.grid, backdrop.beams_as("pale", backdrop.beam_width)]
        widest = min(15, 0.3 * np.sqrt(WIDTH * drawing.height / max(len(totals), 1)) / 2)
        for most, least, own in sorted(totals, key=lambda one: -abs(one[0]))[: 4 * _MOST_LABELS]:
            x, y = np.mean([drawing.node(drawing.supports[i]) for i in own], axis=0)
            radius = max(widest * np.sqrt(abs(most) / (largest or 1)), 5)
            kind = "uplift" if least < -1e-6 * largest else "reaction"
            parts.append(f'<circle class="{kind}" cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}"/>')
            words = figures_like(most, largest)
            words += f" / {figures_like(least, largest)}" if loading.traffic else ""
            labels.put(x, y + radius + 7, words)
        force = self._units.force
        key = f"Greatest / least, {force}" if loading.traffic else f"Sum {figures(high.sum(), 5)} {force}"
        return self._plan(
            "Reactions", loading, parts, labels, text(WIDTH / 2, drawing.height + 16, key, "middle")
        )


def _softness(kind: str, loading: Loading) -> float:
    return -float(loading.ratio(kind).mean())


def _joined(segments: Array) -> Array:
    """Straight runs of (segments, 2, 2) as one segment each."""
    if not len(segments):
        return segments
    runs = segments[:, 1] - segments[:, 0]
    angles = np.arctan2(runs[:, 1], runs[:, 0])
    goes_on = (np.abs(segments[1:, 0] - segments[:-1, 1]).max(axis=1) < 1e-3) & (
        np.abs(np.diff(angles)) < 1e-4
    )
    return np.stack([segments[np.r_[True, ~goes_on], 0], segments[np.r_[~goes_on, True], 1]], axis=1)


def _one_a_cell(stations: Indices, points: Array, widths: Array, cell: float) -> Indices:
    """The station with the widest crack in each square of the sheet."""
    widest_first = stations[np.argsort(-widths[stations], kind="stable")]
    cells = (points[widest_first] // cell) @ [1, 10 * WIDTH]
    return np.asarray(widest_first[np.unique(cells, return_index=True)[1]])
