"""Traffic in the result JSON, written and read back."""

from collections.abc import Callable, Iterator
from dataclasses import asdict

import numpy as np

from frames.results.combination import CombinationResult
from frames.results.envelope import BOUNDS, CRACKS, EFFECTS, Envelope, EnvelopeArrays, envelope_arrays
from frames.results.json.records import Document, read_record
from frames.results.json.streaming import (
    DISTANCE_FIGURES,
    Entries,
    Text,
    member_lists,
    rounded,
    rounded_distances,
)
from frames.results.traffic import Distribution, GirderShare, Governing, Position, TrafficResult


def traffic_document(
    result: TrafficResult, worst: Document, members: Callable[[Envelope], object]
) -> Document:
    """`worst` is the document of `result.worst`, and `members` makes that key of an envelope."""
    return {
        "permanent": result.permanent,
        "memory": result.memory,
        "solves": result.solves,
        "positions": [vars(position).copy() for position in result.positions],
        "distribution": [asdict(one) | {"members": list(one.members)} for one in result.distribution],
        "cracked": _envelope(result.cracked, members),
        "uncracked": _envelope(result.uncracked, members),
        "worst_position": result.worst_position,
        "worst": worst,
        "governing": [asdict(one) for one in result.governing],
        "cracking_solves": result.cracking_solves,
        "spans": result.spans,
    }


def read_traffic(document: Document, worst: CombinationResult) -> TrafficResult:
    return TrafficResult(
        permanent=document["permanent"],
        memory=document["memory"],
        positions=tuple(read_record(Position, position) for position in document["positions"]),
        cracked=_read_envelope(document["cracked"]),
        uncracked=_read_envelope(document["uncracked"]),
        distribution=tuple(_read_distribution(one) for one in document["distribution"]),
        worst_position=document["worst_position"],
        worst=worst,
        governing=tuple(read_record(Governing, one) for one in document.get("governing", ())),
        cracking_solves=document.get("cracking_solves", 0),
        spans=document.get("spans", 0),
    )


def _read_distribution(stored: Document) -> Distribution:
    uncracked = read_record(GirderShare, stored["uncracked"])
    cracked = read_record(GirderShare, stored["cracked"])
    return Distribution(
        stored["span"], stored["girder"], uncracked, cracked, tuple(stored.get("members", ()))
    )


def _envelope(envelope: Envelope, members: Callable[[Envelope], object]) -> Document:
    reactions = {name: asdict(one) for name, one in envelope.reactions.items()}
    return {"members": members(envelope), "reactions": reactions}


def envelope_members(envelope: Envelope) -> Document:
    data = envelope_arrays(envelope)
    members = {}
    for name, start, end in zip(data.member_names, data.offsets[:-1], data.offsets[1:], strict=True):
        member = members[name] = {"x": data.x[start:end].tolist()}
        for bound, values, positions in zip(BOUNDS, data.values, data.positions, strict=True):
            member[bound] = dict(zip(EFFECTS, values[:, start:end].tolist(), strict=True))
            member[bound]["position"] = positions[start:end].tolist()
        if data.cracks is not None:
            member |= dict(zip(CRACKS, data.cracks[:, start:end].tolist(), strict=True))
    return members


def rounded_envelope_members(envelope: Envelope, figures: int) -> Entries:
    """As `envelope_members`, to so many significant `figures`, and made only as it is written."""
    return Entries(_rounded_members(envelope_arrays(envelope), figures))


def _rounded_members(data: EnvelopeArrays, figures: int) -> Iterator[tuple[str, Document]]:
    distances = member_lists(rounded_distances(data.x, data.offsets), data.offsets, DISTANCE_FIGURES)
    bounds = {}
    for bound, values, positions in zip(BOUNDS, data.values, data.positions, strict=True):
        lists = [member_lists(rounded(one, figures, evenly=True), data.offsets, figures) for one in values]
        bounds[bound] = dict(zip(EFFECTS, lists, strict=True))
        bounds[bound]["position"] = member_lists(positions.astype(float), data.offsets, DISTANCE_FIGURES)
    cracks = {} if data.cracks is None else dict(zip(CRACKS, data.cracks, strict=True))
    crack_lists = {key: member_lists(values, data.offsets, figures) for key, values in cracks.items()}
    for i, name in enumerate(data.member_names):
        own = {bound: {key: Text(one[i]) for key, one in lists.items()} for bound, lists in bounds.items()}
        yield (
            name,
            {"x": Text(distances[i]), **own, **{key: Text(one[i]) for key, one in crack_lists.items()}},
        )


def _read_envelope(document: Document) -> Envelope:
    members, reactions = document["members"].values(), document["reactions"].values()

    def joined(bound: str, key: str) -> list[float]:
        if any(len(member[bound][key]) != len(member["x"]) for member in members):
            raise ValueError("the lists of a member's envelope differ in length")
        return [value for member in members for value in member[bound][key]]

    values = [[joined(bound, effect) for effect in EFFECTS] for bound in BOUNDS]
    positions = [joined(bound, "position") for bound in BOUNDS]
    forces = [[one[key] for one in reactions] for key in ("max_fz", "min_fz")]
    force_positions = [[one[key] for one in reactions] for key in ("max_position", "min_position")]
    cracks = None
    if all(key in member for member in members for key in CRACKS):
        cracks = np.hstack([[member[key] for key in CRACKS] for member in members], dtype=float)
    return Envelope(
        EnvelopeArrays(
            member_names=tuple(document["members"]),
            offsets=np.cumsum([0, *(len(member["x"]) for member in members)]),
            x=np.concatenate([member["x"] for member in members], dtype=float),
            values=np.array(values, dtype=float),
            positions=np.array(positions, dtype=np.intp),
            support_names=tuple(document["reactions"]),
            reactions=np.array(forces, dtype=float),
            reaction_positions=np.array(force_positions, dtype=np.intp),
            cracks=cracks,
        )
    )
