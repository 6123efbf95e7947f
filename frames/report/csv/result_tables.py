"""The CSV tables of a result, in the model's units."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from frames.model.model import Model
from frames.report.csv.sheets import Column, RowBlock, block_of, sheets
from frames.report.files import Cell, Content
from frames.report.plan_geometry import states
from frames.results.display_units import Quantity, display_unit
from frames.results.envelope import BOUNDS, EFFECTS, Envelope, EnvelopeArrays, envelope_arrays
from frames.results.json.rounding import Rounding, rounded, rounding_of, stored_figures
from frames.results.redistribution import stiffness_ratios
from frames.results.result import Result
from frames.results.state import StateArrays, arrays, station_columns, station_quantities
from frames.results.traffic import TrafficResult
from stiffness.inputs.arrays import Array, Indices
from stiffness.sections.section import gross_stiffness

_DISPLACEMENTS: dict[str, Quantity] = {"uz": "section", "rx": "angle", "ry": "angle"}
_REACTIONS: dict[str, Quantity] = {"fz": "force", "mx": "moment", "my": "moment"}
_BEARINGS: dict[str, Quantity] = {"max_fz": "force", "min_fz": "force"}
_STIFFNESS: dict[str, Quantity] = {"EI": "stiffness", "GJ": "stiffness"}
_MODIFIERS = ("I_modifier", "J_modifier", "EI_ratio", "GJ_ratio")


def tables(result: Result, model: Model | None) -> dict[str, Content]:
    """Every table by its file name, even an empty one, so that none is left over from an earlier run.

    Args:
        result: What is tabulated, in its own display units.
        model: The one that gave the result. Without it, only a live model's result has modifiers.
    """
    return _Tables(result).files(model)


class _Tables:
    def __init__(self, result: Result) -> None:
        self._result = result
        self._figures = stored_figures(result)
        self._states = [
            (name, kind, arrays(one))
            for name, state in states(result)
            for kind, one in (("cracked", state), ("uncracked", state.uncracked))
        ]
        self._envelopes = [
            (name, kind, traffic, envelope)
            for name, traffic in result.traffic.items()
            for kind, envelope in (("cracked", traffic.cracked), ("uncracked", traffic.uncracked))
        ]

    def files(self, model: Model | None) -> dict[str, Content]:
        stored = {key for _, _, data in self._states for key in station_columns(data.stations)}
        columns = {key: kind for key, kind in station_quantities().items() if key in stored or not stored}
        effects = {key: station_quantities()[key] for key in ("x", *EFFECTS)}
        by_state, by_traffic = ["combination", "state"], ["traffic", "state"]
        layouts = {
            "modifiers": (
                ["combination", "member", "section", "group", *_MODIFIERS, *self._headings(_STIFFNESS)],
                self._modifiers(model),
            ),
            "stations": ([*by_state, "member", *self._headings(columns)], self._stations(columns)),
            "nodes": ([*by_state, "node", *self._headings(_DISPLACEMENTS)], self._nodes()),
            "reactions": ([*by_state, "node", *self._headings(_REACTIONS), "position"], self._reactions()),
            "envelopes": (
                [*by_traffic, "member", "bound", *self._headings(effects), "position"],
                self._bounds(effects),
            ),
            "reaction_envelopes": (
                [*by_traffic, "node", *self._headings(_BEARINGS), "max_position", "min_position"],
                (self._bearings(*one) for one in self._envelopes),
            ),
        }
        return {name: file for stem, one in layouts.items() for name, file in sheets(stem, *one).items()}

    def _headings(self, columns: dict[str, Quantity]) -> list[str]:
        return [display_unit(kind, self._result.units).csv_heading(key) for key, kind in columns.items()]

    def _shown(self, values: Array, kind: Quantity) -> Array:
        scaled = values / display_unit(kind, self._result.units).size
        to_largest = rounding_of(kind) is Rounding.TO_LARGEST
        return rounded(scaled, self._figures, to_largest=to_largest) if self._figures else scaled

    def _rounded(self, ratios: Array) -> Array:
        return rounded(ratios, self._figures, to_largest=False) if self._figures else ratios

    def _all_shown(self, values: Iterable[Array], columns: dict[str, Quantity]) -> list[Array]:
        return [self._shown(one, kind) for one, kind in zip(values, columns.values(), strict=True)]

    def _modifiers(self, model: Model | None) -> Iterator[RowBlock]:
        """Other programs multiply the gross section's short-term stiffness, which only the model knows."""
        members = self._result.plan.members
        own = [member.gross or (0.0, 0.0) for member in members.values()]
        gross = _gross_stiffnesses(model) if model else np.reshape(own, (-1, 2))

        def columns(name: str, data: StateArrays) -> list[Column]:
            equivalent = data.stiffness[:, 2:]
            factors = np.divide(equivalent, gross, out=np.zeros_like(gross), where=gross > 0)
            modifiers = np.where(gross > 0, self._rounded(factors), np.array(None)).T.tolist()
            names = [
                list(members),
                *zip(*((one.section, one.group) for one in members.values()), strict=True),
            ]
            ratios = self._rounded(stiffness_ratios(data)).T
            return [name, *names, *modifiers, *ratios, *self._all_shown(equivalent.T, _STIFFNESS)]

        for name, state in states(self._result):
            yield RowBlock(len(members), partial(columns, name, arrays(state)))

    def _stations(self, keys: dict[str, Quantity]) -> Iterator[RowBlock]:
        def columns(name: str, kind: str, data: StateArrays) -> list[Column]:
            stored = station_columns(data.stations)
            values = [self._shown(stored[key], keys[key]) if key in stored else None for key in keys]
            return [name, kind, _owners(data.member_names, data.offsets), *values]

        for one in self._states:
            yield RowBlock(len(one[2].stations.x), partial(columns, *one))

    def _nodes(self) -> Iterator[RowBlock]:
        def columns(name: str, kind: str, data: StateArrays) -> list[Column]:
            return [name, kind, data.node_names, *self._all_shown(data.displacements.T, _DISPLACEMENTS)]

        for one in self._states:
            yield RowBlock(len(one[2].node_names), partial(columns, *one))

    def _reactions(self) -> Iterator[RowBlock]:
        sizes = [display_unit(kind, self._result.units).size for kind in _REACTIONS.values()]

        def columns(name: str, kind: str, data: StateArrays) -> list[Column]:
            traffic = self._result.traffic.get(name)
            position = traffic.positions[traffic.worst_position].label if traffic else None
            return [name, kind, data.support_names, *(data.reactions / sizes).T, position]

        for one in self._states:
            yield RowBlock(len(one[2].support_names), partial(columns, *one))

    def _bounds(self, effects: dict[str, Quantity]) -> Iterator[RowBlock]:
        def columns(name: str, kind: str, labels: list[str], data: EnvelopeArrays, row: int) -> list[Column]:
            values = self._all_shown([data.x, *data.values[row]], effects)
            positions = [labels[position] for position in data.positions[row].tolist()]
            return [name, kind, _owners(data.member_names, data.offsets), BOUNDS[row], *values, positions]

        for name, kind, traffic, envelope in self._envelopes:
            data, labels = envelope_arrays(envelope), [position.label for position in traffic.positions]
            for row in range(len(BOUNDS)):
                made = partial(columns, name, kind, labels, data, row)
                yield RowBlock(len(data.x), made)

    def _bearings(self, name: str, kind: str, traffic: TrafficResult, envelope: Envelope) -> RowBlock:
        size = display_unit("force", self._result.units).size
        rows: list[Sequence[Cell]] = []
        for node, one in envelope.reactions.items():
            labels = [traffic.positions[position].label for position in (one.max_position, one.min_position)]
            rows.append([name, kind, node, one.max_fz / size, one.min_fz / size, *labels])
        return block_of(rows)


def _owners(names: Sequence[str], offsets: Indices) -> list[str]:
    return [name for name, count in zip(names, np.diff(offsets).tolist(), strict=True) for _ in range(count)]


def _gross_stiffnesses(model: Model) -> Array:
    """(members, 2): EI and GJ of each member's bare, short-term outline."""
    sections = {id(member.section): member.section for member in model.members.values()}
    gross = {key: gross_stiffness(section) for key, section in sections.items()}
    return np.array([gross[id(member.section)] for member in model.members.values()], dtype=float)
