"""Checks of deflection, crack width and decompression, span by span."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import get_args

import numpy as np

from frames.checks.face_stresses import FaceStresses
from frames.checks.member_notices import in_members, listed
from frames.checks.spans.deflection_datum import SpanStations
from frames.checks.spans.find_spans import find_spans
from frames.checks.spans.framing_plan import Framing
from frames.model.checks import Check
from frames.results.checks import CheckResult, Measured
from frames.results.envelope import envelope_arrays
from frames.results.result import Result, with_notices
from frames.results.span import Span, SpanKind
from frames.results.state import State, arrays
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError, key_path, unknown
from stiffness.inputs.notices import Notice, at_place, notice_of
from stiffness.sections.reinforcement import FACES
from stiffness.sections.section import Section

_TIE_DECIMALS = 6
"""Of two places that are equal to this many decimals the first is named, so that round-off picks none."""


Measure = Callable[[Check, Result, Framing], Iterator[tuple[str, Measured]]]
Stresses = Callable[[str], FaceStresses | None]
"""For the name of a combination or a traffic; None without tendons."""


class _CannotCheck(Exception):
    """Its text is the reason."""


class Checker:
    """Finds the spans before the analysis, so that a check on an unknown one is refused at once."""

    def __init__(self, checks: Mapping[str, Check], framing: Framing) -> None:
        self._checks, self._framing = checks, framing
        self._spans = find_spans(framing)
        _require_spans(checks, self._spans)

    def checked(self, result: Result, stresses: Stresses = lambda _: None) -> Result:
        """`result` with its spans, the verdict of each check, and a notice of whatever a check leaves out."""
        result = replace(result, spans=self._spans)
        verdicts, notices = {}, list(result.notices)
        measures: dict[str, Measure] = {**_MEASURES, "decompression": partial(_decompression, stresses)}
        for name, check in self._checks.items():
            verdicts[name] = _verdict(check, measures[check.kind], result, self._framing)
            if not verdicts[name].reason:
                notices += _left_out(name, check, verdicts[name], result, self._framing)
        return with_notices(replace(result, checks=verdicts), notices)


def _require_spans(checks: Mapping[str, Check], spans: Mapping[str, Span]) -> None:
    """Refuse a check whose `on` names what the structure does not have."""
    kinds = {span.kind for span in spans.values()}
    for name, check in checks.items():
        for chosen in check.on or ():
            place = key_path("checks", name, "on")
            if chosen in get_args(SpanKind) and chosen not in kinds:
                raise InputError(f"the structure has no {chosen}, so nothing would be checked", place)
            if chosen not in kinds and chosen not in spans:
                raise unknown("span", chosen, [*sorted(kinds), *spans], place)


def _verdict(check: Check, measure: Measure, result: Result, framing: Framing) -> CheckResult:
    unmade = CheckResult(kind=check.kind, combination=check.combination, since=check.since)
    try:
        for name in (check.combination, check.since):
            if name is not None and name not in result.combinations and name not in result.traffic:
                raise _CannotCheck(f"{name} has no result")
        measured = dict(measure(check, result, framing))
        if not measured:
            raise _CannotCheck("no span was found that it applies to")
    except _CannotCheck as reason:
        return replace(unmade, reason=f"not checked: {reason}")
    place = max(measured, key=lambda name: round(measured[name].utilisation, _TIE_DECIMALS))
    worst = measured[place]
    if check.deflection is None:
        distance = f"{worst.x / result.units.si(length=1):.4g} {result.units.length}"
        station = f"member {worst.member} at {distance}" + (f", {worst.face} face" if worst.face else "")
        place = f"{place}, {station}" if place in result.spans else station
    return replace(
        unmade,
        passed=all(one.utilisation <= 1 for one in measured.values()),
        utilisation=worst.utilisation,
        value=worst.value,
        limit=worst.limit,
        place=place,
        spans=measured,
    )


def _chosen(check: Check, result: Result) -> list[Span]:
    spans = result.spans.values()
    return [span for span in spans if check.on is None or span.kind in check.on or span.name in check.on]


def _state(result: Result, name: str) -> State:
    return result.combinations[name] if name in result.combinations else result.traffic[name].worst


def _stations(result: Result, name: str) -> SpanStations:
    return SpanStations(result.plan, result.spans, _state(result, name))


def _worst(stations: SpanStations, members: Sequence[str], values: Array, limit: float) -> Measured:
    """`values` are those at the stations of `members`, end to end."""
    if not np.isfinite(values).all():
        raise _CannotCheck(f"a value is not finite in {listed(members)}")
    station = stations.of(members)[np.round(values / limit, _TIE_DECIMALS).argmax()]
    return Measured(float(values.max()), limit, stations.owner(members, station), float(stations.x[station]))


def _deflections(check: Check, result: Result, framing: Framing) -> Iterator[tuple[str, Measured]]:
    """Upwards or downwards, from each span's supports."""
    stations = _stations(result, check.combination)
    spans = _chosen(check, result)
    if check.combination in result.combinations:
        lowest = highest = arrays(result.combinations[check.combination]).stations.uz
    else:
        envelope = envelope_arrays(result.traffic[check.combination].cracked)
        lowest, highest = envelope.bound("min_uz")[0], envelope.bound("max_uz")[0]
        # An envelope does not say where a carrying beam is when the span on it is lowest.
        spans = [span for span in spans if framing.supported.issuperset(span.supports)]
    if check.since is not None:
        before = arrays(result.combinations[check.since]).stations.uz
        lowest, highest = lowest - before, highest - before
    for span in spans:
        own = stations.of(span.members)
        sag = stations.datums(span, highest) - lowest[own]
        rise = (
            -sag if check.combination in result.combinations else highest[own] - stations.datums(span, lowest)
        )
        magnitude = np.maximum(sag, rise).max(axis=0)
        yield span.name, _worst(stations, span.members, magnitude, check.allowed(span.length))


def _member_groups(check: Check, result: Result) -> dict[str, tuple[str, ...]]:
    """A section needs no span: without `on`, a member that is in none is checked under its own name."""
    groups = {span.name: span.members for span in _chosen(check, result)}
    if check.on is None:
        in_spans = {name for members in groups.values() for name in members}
        groups |= {f"member {name}": (name,) for name in result.plan.members if name not in in_spans}
    return groups


def _crack_widths(check: Check, result: Result, framing: Framing) -> Iterator[tuple[str, Measured]]:
    if check.combination in result.combinations:
        widths = arrays(result.combinations[check.combination]).stations.crack_width
    else:
        cracks = envelope_arrays(result.traffic[check.combination].cracked).cracks
        widths = None if cracks is None else cracks[0]
    if widths is None:
        raise _CannotCheck("the result has no crack widths")
    if result.bending == "uncracked":
        raise _CannotCheck("the bending law is `uncracked`, which has no cracks")
    stations = _stations(result, check.combination)
    for name, members in _member_groups(check, result).items():
        if concrete := [member for member in members if not _elastic(member, framing)]:
            yield name, _worst(stations, concrete, widths[stations.of(concrete)], check.limit)


def _decompression(
    stresses: Stresses, check: Check, result: Result, framing: Framing
) -> Iterator[tuple[str, Measured]]:
    """Wherever a tendon passes through concrete."""
    faces = stresses(check.combination)
    if faces is None or not faces.precompression.any():
        raise _CannotCheck(f"no concrete section is prestressed under {check.combination}")
    if check.combination in result.combinations:
        by_face = faces.tension(arrays(result.combinations[check.combination]).stations.moment)
    else:
        envelope = envelope_arrays(result.traffic[check.combination].cracked)
        by_face = faces.tension(envelope.bound("max_moment")[0], envelope.bound("min_moment")[0])
    tension = by_face.max(axis=0)
    stations, mean = _stations(result, check.combination), faces.precompression
    for name, members in _member_groups(check, result).items():
        own = stations.of(members)
        if len(own := own[mean[own] > 0]):
            utilisation = (tension[own] + mean[own]) / (check.limit + mean[own])
            worst = own[np.round(utilisation, _TIE_DECIMALS).argmax()]
            place = stations.owner(members, worst), float(stations.x[worst])
            face = FACES[by_face[:, worst].argmax()]
            yield name, Measured(float(tension[worst]), check.limit, *place, float(mean[worst]), face)


_MEASURES: Mapping[str, Measure] = {
    "deflection": _deflections,
    "crack_width": _crack_widths,
}


def _elastic(member: str, framing: Framing) -> bool:
    return member in framing.members and not isinstance(framing.members[member].section, Section)


def _left_out(
    name: str, check: Check, verdict: CheckResult, result: Result, framing: Framing
) -> Iterator[Notice]:
    """Columns and their heads are supports, and are not counted."""

    def of_check(notice: Notice) -> Notice:
        return replace(at_place(notice, key_path("checks", name)), combination=check.combination)

    chosen = {member for span in _chosen(check, result) for member in span.members}
    asked = [
        one
        for one, link in framing.members.items()
        if not link.is_column_head and (check.on is None or one in chosen)
    ]
    if check.decompression is not None:
        stresses = arrays(_state(result, check.combination))
        assert stresses.stations.prestress is not None
        stressed = np.maximum.reduceat(stresses.stations.prestress, stresses.offsets[:-1]) > 0
        with_tendons = set(np.array(stresses.member_names)[stressed].tolist())
        members = [member for member in asked if member in with_tendons and _elastic(member, framing)]
        cause = "not checked, since an elastic section has no faces"
    elif check.deflection is None:
        members = [member for member in asked if _elastic(member, framing)]
        cause = "not checked, since an elastic section has no cracks"
    else:
        checked = {member for span in verdict.spans for member in result.spans[span].members}
        members = [member for member in asked if member not in checked]
        cause = "not checked, since no support was found to measure from"
        if check.combination not in result.combinations:
            cause = "not checked, since traffic is checked only in spans on bearings; choose those with `on`"
    if members:
        yield of_check(in_members(notice_of("unchecked-members", cause), members))
    surface = framing.surface
    has_strips = any(link.is_strip for link in framing.members.values())
    if check.on is None and not check.decompression and surface and surface.slab_weight and not has_strips:
        cause = "the slab has no strips, so only the beams are checked; give `mesh`, or choose them with `on`"
        yield of_check(notice_of("unchecked-slab", cause))
