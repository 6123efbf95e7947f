"""From a model's tendons to the stations that they pass."""

from collections.abc import Iterator, Mapping

import numpy as np

from frames.elements.elements import Elements
from frames.elements.tendons import PlacedTendons
from frames.model.model import Model
from frames.model.tendons import Leg, Tendon, tendon_legs, tendon_members
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import InputError, key_path
from stiffness.sections.tendons import TendonLayout

Ways = Mapping[str, list[Leg]]

_EMPTY = (0.0, 0.0, 0.0, 1.0, 0.0, 2e11, 1e9, 1e9)
"""The fields of a `TendonLayout` where there is no tendon."""


def tendon_ways(model: Model, lengths: Array) -> Ways:
    """Each tendon's legs, given the `lengths` of all members."""
    by_name = dict(zip(model.members, lengths.tolist(), strict=True)) if model.tendons else {}
    return {
        name: tendon_legs(tendon_members(tendon, model.surface), model.members, by_name)
        for name, tendon in model.tendons.items()
    }


def tendon_marks(model: Model, ways: Ways) -> Iterator[tuple[str, float]]:
    """The members, and the places on them, at which a tendon is anchored or may kink."""
    for name, legs in ways.items():
        breaks = np.unique([piece.x for piece in model.tendons[name].profile])
        for leg in legs:
            yield from ((leg.member, x) for x in leg.on_member(breaks).tolist() if 0 < x < leg.length)


def place_tendons(model: Model, ways: Ways, elements: Elements) -> PlacedTendons:
    """On elements that were divided with the `tendon_marks`."""
    cases = tuple(dict.fromkeys(tendon.case for tendon in model.tendons.values()))
    x, opens = elements.station_x, elements.stations.opens_piece
    middle = ((x[opens] + x[np.roll(opens, -1)]) / 2)[np.cumsum(opens) - 1]
    first = np.searchsorted(elements.station_member, np.arange(len(model.members) + 1))
    own = {name: np.arange(first[i], first[i + 1]) for i, name in enumerate(model.members)}

    count, found = np.zeros(len(x), dtype=np.intp), []
    for name, tendon in model.tendons.items():
        passed = [one for leg in ways[name] for one in _passed(tendon, leg, own[leg.member], x, middle)]
        if not passed:
            raise InputError(
                "is too short for any station to lie on it", key_path("tendons", name, "profile")
            )
        for index, values in passed:
            found.append((count[index], index, values, cases.index(tendon.case)))
            count[index] += 1

    table = np.tile(np.array(_EMPTY)[:, None, None], (1, count.max(), len(x)))
    case = np.zeros(table.shape[1:], dtype=np.intp)
    for place, index, values, number in found:
        table[:, place, index], case[place, index] = values, number
    return PlacedTendons(TendonLayout(*table), cases, case)


def _passed(
    tendon: Tendon, leg: Leg, stations: Indices, x: Array, middle: Array
) -> Iterator[tuple[Indices, Array]]:
    """The `stations` of a leg on each piece of the profile, with the fields of a `TendonLayout` there.

    Two stations share the `x` of a kink or an anchor. The `middle` of each one's stretch tells its side.
    """
    starts = [piece.x[0] for piece in tendon.profile]
    number = np.searchsorted([*starts, tendon.ends[1]], leg.on_tendon(middle[stations]), side="right") - 1
    for i, piece in enumerate(tendon.profile):
        if len(index := stations[number == i]):
            along = leg.on_tendon(x[index])
            eccentricity, slope = piece.at(along)
            varying = np.interp(along, *tendon.forces), eccentricity, -slope if leg.backwards else slope
            steel = tendon.area, tendon.bonded, tendon.E, tendon.proof_stress, tendon.strength
            yield index, np.array(np.broadcast_arrays(*varying, *steel))
