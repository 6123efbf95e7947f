"""Checking members' sections, segments and surveyed cracks, and supports."""

from typing import NamedTuple

from frames.model.limits import MAX_STRETCHES
from frames.model.members import PLAUSIBLE_WEIGHT, Member, Release, Segment, Support, SurveyedCracks
from frames.model.model import Model
from frames.model.validation.haunches import haunch_mismatch
from frames.model.validation.releases import check_spin
from frames.model.validation.values import Errors, Lengths, check_name, check_stretch, distance
from stiffness.inputs.declarations import rule_errors
from stiffness.inputs.errors import InputError, Problems, key_path, not_finite
from stiffness.inputs.notices import notice_of
from stiffness.inputs.rules import Plausible
from stiffness.inputs.units import Units
from stiffness.inputs.validation import wrong_type
from stiffness.sections.cracks import Crack
from stiffness.sections.section import AnySection, ElasticSection, Section

_OVERLAP_TOLERANCE_M = 1e-6
_NEGLIGIBLE_GAP_M = 1e-3
_PLAUSIBLE_EI = Plausible(1e-6, 1e13, "kN m2")
_PLAUSIBLE_GJ = Plausible(1e-6, 1e13, "kN m2", or_zero=True)


def check_members(model: Model, lengths: Lengths, problems: Problems) -> None:
    rules = _MemberRules(model.units)
    for name, section in model.sections.items():
        problems.extend(rules.section(section, ""), key_path("sections", name))
    for name, member in model.members.items():
        if isinstance(member, Member):
            for error in rules.member(member, lengths.get(name)):
                problems.add(error, key_path("members", name))
            if isinstance(member.release, Release) and name in lengths:
                errors = check_spin(member.release, member.arc(model.nodes))
                problems.extend(errors, key_path("members", name, "release"))


def check_supports(model: Model, problems: Problems) -> None:
    for name, support in model.supports.items():
        errors = check_name(name, model.nodes, "node", "")
        if isinstance(support, Support):
            errors += tuple(rule_errors(support, model.units))
            if not support.fixed and not any(support.springs):
                notice = notice_of("empty-support", "holds nothing; fix a degree of freedom or give a spring")
                problems.warn(notice, key_path("supports", name))
        else:
            errors += (wrong_type(support, 'a Support, such as Support(("z", "rx"))'),)
        if errors:
            problems.extend(errors, key_path("supports", name))


class _MemberRules:
    """The checks of a model's members. A section that many of them share is checked and blamed once."""

    def __init__(self, units: Units) -> None:
        self._units = units
        self._seen: set[int] = set()

    def section(self, section: object, place: str) -> Errors:
        if id(section) in self._seen:
            return
        self._seen.add(id(section))
        if isinstance(section, ElasticSection):
            errors = _PLAUSIBLE_EI.errors(section.EI, "EI", self._units)
            errors += _PLAUSIBLE_GJ.errors(section.GJ, "GJ", self._units)
            errors += PLAUSIBLE_WEIGHT.errors(section.weight, "weight", self._units)
            yield from (error.under(place) for error in errors)
        elif not isinstance(section, Section):
            yield wrong_type(section, "a Section or an ElasticSection", place)

    def member(self, member: Member, length: float | None) -> Errors:
        if id(member.section) not in self._seen:
            yield from self.section(member.section, "section")
        yield from rule_errors(member, self._units)
        if not isinstance(member.group, str):
            yield wrong_type(member.group, "a string", "group")
        if member.release is not None and not isinstance(member.release, Release):
            yield wrong_type(member.release, 'a Release, such as Release(end=("moment",))', "release")
        if member.segments is Member.segments and member.cracks is Member.cracks:  # Both left empty.
            return
        errors = [
            *_check_list(member.segments, Segment, "segments"),
            *_check_list(member.cracks, SurveyedCracks, "cracks"),
        ]
        yield from errors
        if errors:
            return
        errors = list(self._segments(member, length))
        yield from errors
        # Where the segments are faulty, the sections under the cracks are not known.
        for i, cracks in enumerate(member.cracks):
            crack_errors = list(check_stretch(cracks.start, cracks.end, length, self._units))
            if not isinstance(cracks.crack, Crack):
                crack_errors.append(wrong_type(cracks.crack, "a Crack"))
            elif not crack_errors and not errors and length is not None:
                sections = _sections_under(member, cracks.start, cracks.end or length)
                crack_errors += _check_fit(cracks.crack, sections)
            yield from (error.under(f"cracks[{i}]") for error in crack_errors)

    def _segments(self, member: Member, length: float | None) -> Errors:
        placed = []
        for i, segment in enumerate(member.segments):
            errors = list(check_stretch(segment.start, segment.end, length, self._units))
            if segment.end is None:
                errors.append(not_finite(None, "end"))
            if not errors:
                placed.append((segment.start, segment.end, i))
            errors += self.section(segment.section, "section")
            if segment.end_section is not None:
                errors += self.section(segment.end_section, "end_section")
                if cause := haunch_mismatch(segment.section, segment.end_section):
                    errors.append(InputError(cause, "end_section"))
            yield from (error.under(f"segments[{i}]") for error in errors)
        yield from self._overlaps(placed)

    def _overlaps(self, stretches: list[tuple[float, float, int]]) -> Errors:
        """Each of the `stretches` is a segment's start, its end and its number."""
        furthest_end, furthest = 0.0, 0
        for start, end, i in sorted(stretches):
            if start < furthest_end - _OVERLAP_TOLERANCE_M:
                ends = distance(furthest_end, self._units)
                yield InputError(f"overlaps segments[{furthest}], which runs to {ends}", f"segments[{i}]")
            if end > furthest_end:
                furthest_end, furthest = end, i


def _check_list(parts: object, kind: type, key: str) -> Errors:
    if not isinstance(parts, tuple | list):
        yield wrong_type(parts, f"a tuple of {kind.__name__}", key)
    elif len(parts) > MAX_STRETCHES:
        yield InputError(f"{len(parts):,} are more than the limit of {MAX_STRETCHES:,} on one member", key)
    else:
        for i, part in enumerate(parts):
            if not isinstance(part, kind):
                yield wrong_type(part, kind.__name__, f"{key}[{i}]")


class _SectionAt(NamedTuple):
    """The section at one point: a `share` of the way from `first` to `last`, which differ on a haunch."""

    first: AnySection
    last: AnySection
    share: float


def _sections_under(member: Member, start: float, end: float) -> list[_SectionAt]:
    """The sections at both ends of each part of a member between two distances, m."""
    sections = []
    outside_segments = end - start
    for part in member.segments:
        first, last = max(part.start, start), min(part.end, end)
        if last - first > _OVERLAP_TOLERANCE_M:
            outside_segments -= last - first
            shares = ((x - part.start) / (part.end - part.start) for x in (first, last))
            sections += [
                _SectionAt(part.section, part.end_section or part.section, share) for share in shares
            ]
    if outside_segments > _NEGLIGIBLE_GAP_M or not sections:
        sections.append(_SectionAt(member.section, member.section, 0.0))
    return sections


def _check_fit(crack: Crack, sections: list[_SectionAt]) -> Errors:
    """Check that a surveyed crack fits in the shallowest of the sections that it lies in."""
    if any(isinstance(first, ElasticSection) for first, _, _ in sections):
        yield InputError("an elastic section never cracks; give it the cracked EI and GJ instead")
        return
    depths = [
        first.shape.height + share * (last.shape.height - first.shape.height)
        for first, last, share in sections
        if isinstance(first, Section) and isinstance(last, Section)
    ]
    try:
        if depths:
            crack.check_depth(min(depths))
    except InputError as error:
        yield error
