"""Naming the combination, the members and the supports in the notices of a result."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from stiffness.inputs.message_units import message_units, quoted
from stiffness.inputs.notice_log import NoticeLog
from stiffness.inputs.notices import Notice, at_place, notice_of

_MOST_NAMED = 6
"""A text names at most this many members or supports, and counts the rest."""


def member_notices(log: NoticeLog, names: Sequence[str], combination: str) -> list[Notice]:
    """The notices of a log whose places are members, each with its combination and its members named.

    Args:
        log: What was found under one combination, or over all positions of one traffic.
        names: The names of all the model's members, in order.
        combination: The name of that combination or traffic.
    """
    notices = []
    for notice, numbers in log.sized():
        members = [names[number] for number in numbers]
        notices.append(in_members(notice, members))
    return in_combination(notices, combination)


def uplift_notices(pulls: Mapping[str, float], combination: str) -> list[Notice]:
    """The notice that supports pull down, if any does. `pulls` are their forces by name, N."""
    if not pulls:
        return []
    # Supports whose forces agree to four digits go by name, so that round-off ranks none.
    supports = sorted(pulls, key=lambda name: (-float(f"{pulls[name]:.4g}"), name))
    force = pulls[supports[0]]
    is_small = force < 100 * message_units().si(force=1)
    largest = quoted(force, ".3g" if is_small else ",.0f", force=1)
    text = (
        "the results hold only if the structure is tied down there; give `lifts = true` (for a deck, "
        "`bearings_lift = true`) to let it lift, or `anchored = true` if it is tied down"
    )
    notice = notice_of("uplift", text, place=f"uplift of up to {largest} at {listed(supports, 'support')}")
    return in_combination([notice], combination)


def in_members(notice: Notice, members: Sequence[str]) -> Notice:
    """A copy of the notice that belongs to these members, and whose text begins by naming them."""
    return replace(at_place(notice, listed(members)), members=tuple(members))


def in_combination(notices: Iterable[Notice], combination: str) -> list[Notice]:
    """Copies of the notices that belong to a combination or a traffic, and whose texts begin with it."""
    return [replace(at_place(notice, combination), combination=combination) for notice in notices]


def listed(names: Sequence[str], kind: str = "member") -> str:
    """Members, or another `kind` of thing, in a sentence: the first few by name, and a count of the rest."""
    if len(names) == 1:
        return f"{kind} {names[0]}"
    named = ", ".join(names[:_MOST_NAMED])
    unnamed = len(names) - _MOST_NAMED
    return f"{kind}s {named} and {unnamed} more" if unnamed > 0 else f"{kind}s {named}"
