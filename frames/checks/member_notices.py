"""Warnings as the analysis finds them, by member number, and their way into a result's notices."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from frames.results.notice import Notice
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.message_units import message_units, quoted
from stiffness.inputs.notices import Caution, as_caution
from stiffness.response.limit_checks import with_ratio

_MOST_NAMED = 6
_RATIO_DECIMALS = 4
"""Members that are equal to this many decimals keep the model's order, so that round-off ranks none."""


@dataclass(frozen=True)
class Note:
    """A warning about some members, under one load."""

    text: Caution
    members: tuple[int, ...] = ()
    worst: float | None = None
    """The largest ratio to the limit that the text speaks of."""
    ratios: tuple[float, ...] = ()
    """The ratio of each of `members`, which ranks them. Without it they keep the model's order."""
    pulls: tuple[tuple[str, float], ...] = ()
    """In place of members: supports that pull down, with their forces in N, largest first."""


def uplift_notes(pulls: Mapping[str, float]) -> list[Note]:
    """A note of the supports that pull down with these forces in N, if there are any."""
    text = (
        "the results hold only if the structure is tied down there; give `lifts = true` (for a deck, "
        "`bearings_lift = true`) to let it lift, or `anchored = true` if it is tied down"
    )
    return [_merge([Note(Caution(text, "uplift"), pulls=tuple(pulls.items()))])] if pulls else []


def member_note(text: Caution, members: Indices, ratios: Array | None = None) -> Note:
    """A note from values at stations or elements.

    Args:
        text: The warning, without its place.
        members: The member that holds each station or element. A member may come many times.
        ratios: The value at each, divided by its limit. A member gets the largest of its own.
    """
    distinct, owner = np.unique(members, return_inverse=True)
    if ratios is None:
        return Note(text, tuple(distinct.tolist()))
    largest = np.full(len(distinct), -np.inf)
    np.maximum.at(largest, owner, ratios)
    return Note(text, tuple(distinct.tolist()), float(largest.max()), tuple(largest.tolist()))


def merged(notes: Iterable[Note]) -> list[Note]:
    """One note for each distinct text, with its members worst first."""
    alike: dict[Caution, list[Note]] = {}
    for note in notes:
        alike.setdefault(note.text, []).append(note)
    return [_merge(group) for group in alike.values()]


def _merge(alike: list[Note]) -> Note:
    largest: dict[int, float] = {}
    for note in alike:
        ratios = note.ratios or (0.0,) * len(note.members)
        for member, ratio in zip(note.members, ratios, strict=True):
            largest[member] = max(ratio, largest.get(member, ratio))
    members = sorted(largest, key=lambda member: (-round(largest[member], _RATIO_DECIMALS), member))
    worst = max((note.worst for note in alike if note.worst is not None), default=None)
    ratios = tuple(largest[member] for member in members)
    rising = sorted((pull for note in alike for pull in note.pulls), key=lambda pull: pull[1])
    pulls = sorted(dict(rising).items(), key=lambda pull: (-float(f"{pull[1]:.4g}"), pull[0]))
    return Note(alike[0].text, tuple(members), worst, ratios, tuple(pulls))


def member_notices(notes: Iterable[Note], names: Sequence[str], combination: str) -> list[Notice]:
    """One notice for each distinct text.

    Args:
        notes: What was found under one combination, or over all positions of one traffic.
        names: Of all the model's members, in order.
        combination: The name of that combination or traffic.
    """
    notices = []
    for note in merged(notes):
        members = tuple(names[member] for member in note.members)
        place = f"{combination}: {listed(members)}" if members else combination
        if note.pulls:
            supports = listed([name for name, _ in note.pulls], "support")
            _, force = note.pulls[0]
            largest = quoted(force, ".3g" if force < 100 * message_units().si(force=1) else ",.0f", force=1)
            place = f"{combination}: uplift of up to {largest} at {supports}"
        line = with_ratio(note.text, note.worst).at(place)
        notices.append(Notice(line.code, line.severity, str(line), members, note.worst, combination))
    return notices


def input_notices(texts: Iterable[str], combination: str | None = None) -> list[Notice]:
    """Notices of warnings that were given before any solve.

    Args:
        texts: The warnings. A plugin's or a user's may be plain strings.
        combination: The combination or traffic that they belong to, if any.
    """
    cautions = [as_caution(text, "model") for text in texts]
    if combination is not None:
        cautions = [caution.at(combination) for caution in cautions]
    return [Notice(one.code, one.severity, str(one), combination=combination) for one in cautions]


def listed(names: Sequence[str], kind: str = "member") -> str:
    """Members, or another `kind` of thing, in a sentence: the first few by name, and a count of the rest."""
    if len(names) == 1:
        return f"{kind} {names[0]}"
    named = ", ".join(names[:_MOST_NAMED])
    unnamed = len(names) - _MOST_NAMED
    return f"{kind}s {named} and {unnamed} more" if unnamed > 0 else f"{kind}s {named}"
