"""Collecting the nodes, members and warnings of a floor or a deck, and making its model from them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import shapely

from frames.generators.applied_loads import with_loads
from frames.generators.beam_weights import beam_weights
from frames.generators.slab.beam_profile import BeamProfile, lone_bottom_flange, torsion_share
from frames.generators.slab.description import Slab, Upstand
from frames.generators.slab.effective_width import effective_width
from frames.generators.slab.lost_bars import PlacedBeam, lost_bars
from frames.generators.slab.strip_sections import Strip, StripSections
from frames.generators.slab.strip_widths import FLANGE_ALLOWANCE
from frames.model.alignment import Alignment
from frames.model.loads import Load
from frames.model.members import Member, Support
from frames.model.model import Model
from frames.model.surface import Point, Surface
from frames.model.surface_loads import SurfaceLoad
from frames.surface.sampling import Sampler
from frames.surface.tributary import TributaryDistribution
from stiffness.inputs.errors import InputError
from stiffness.inputs.message_units import quoted
from stiffness.inputs.notices import Notice, as_texts, notice_of
from stiffness.inputs.units import Units
from stiffness.inputs.validation import listed
from stiffness.sections.section import AnySection, ElasticSection


class GrillageBuilder:
    """A grillage while it is being made. A generator fills it, and then calls `model`.

    Args:
        key: The place that messages name, "floor" or "deck".
        slab: The slab, or None for beams alone.
        upstands: The sections that stand above the slab.
        name_units: The units in which the names of the strips' sections give their sizes.
    """

    def __init__(self, key: str, slab: Slab | None, upstands: Sequence[Upstand], name_units: Units) -> None:
        self.alignment = Alignment()
        self.nodes: dict[str, Point] = {}
        """The nodes in deck coordinates, m. These differ from the plan only on a curved deck."""
        self.members: dict[str, Member] = {}
        self.supports: dict[str, Support] = {}
        self.warnings: list[Notice] = []
        self.slab_thickness = slab.thickness if slab else 0.0
        self._key = key
        self._slab = slab
        self._upstands = upstands
        self._strip_sections = StripSections(slab, name_units) if slab else None
        self._beams: dict[str, Member] = {}
        self._thickness_at_beams: dict[str, float] = {}
        self._profiles: dict[tuple[int, float], BeamProfile] = {}
        self._places_warned_of_flange: set[str] = set()

    def profile(self, section: AnySection, thickness: float | None = None) -> BeamProfile:
        """A beam's profile in the slab. Give `thickness`, in m, where it is not the slab's usual one."""
        if thickness is None:
            thickness = self.slab_thickness
        key = id(section), thickness
        if key not in self._profiles:
            self._profiles[key] = BeamProfile.of(section, thickness, self._rise(section))
        return self._profiles[key]

    def strip_section(self, strip: Strip) -> AnySection:
        """The section of a strip of the slab, with its bars."""
        assert self._strip_sections is not None
        return self._strip_sections.section(strip)

    def add_member(self, member: Member, *, is_beam: bool, thickness: float | None = None) -> str:
        """Add a member, and return its name. `thickness` is the slab's at a beam, in m, if it is unusual."""
        name = f"{member.start}-{member.end}"
        self.members[name] = member
        if is_beam:
            self._beams[name] = member
            self._thickness_at_beams[name] = self.slab_thickness if thickness is None else thickness
        return name

    def warn_of_wide_flange(self, place: str) -> None:
        """Warn that the beams which `place` names have a flange that does not fit in the slab."""
        cause = (
            "the flange is wider than the slab that is there for it, so stiffness is counted that "
            "does not exist; make it narrower"
        )
        self._places_warned_of_flange.add(place)
        self.warnings.append(notice_of("flange-too-wide", cause, place=place))

    def warn_of_unused_key(self, key: str, why: str) -> None:
        """Warn that the description's `key` has no effect, `why` being the cause and the cure."""
        cause = f"it has no effect, since {why}"
        self.warnings.append(notice_of("unused-key", cause, place=f"{self._key}.{key}"))

    def check_flange(self, place: str, section: AnySection, outstands: Sequence[float], l0: float) -> None:
        """Warn, once for each `place`, of a flange past the `effective_width` for `outstands` and `l0`."""
        profile = self.profile(section)
        limit = effective_width(profile.web_width, outstands, l0)
        if profile.top_width > FLANGE_ALLOWANCE * limit and place not in self._places_warned_of_flange:
            width = quoted(profile.top_width, ".5g", section=1)
            counted = quoted(round(limit, 3), ".5g", section=1)
            cause = (
                f"the flange is {width} wide, and EN 1992-1-1 5.3.2.1 counts "
                f"{counted} of it at l0 = {quoted(l0, '.3g', length=1)}, "
                "so the beam is too stiff; make it narrower"
            )
            self._places_warned_of_flange.add(place)
            self.warnings.append(notice_of("flange-past-effective-width", cause, place=place))

    def model(self, surface: Surface, loads: Iterable[Load | SurfaceLoad], *, is_plate: bool) -> Model:
        """The finished model, with the members' weights and with its loads.

        Args:
            surface: The outline and the lines. The members and the slab's properties are added here.
            loads: The loads on the surface, the nodes and the members.
            is_plate: Whether strips or flanges stand for the slab in both directions.
        """
        self._check_upstands_are_used()
        slab, members = self._slab, self.members
        surface = replace(
            surface,
            members=tuple(members),
            alignment=self.alignment,
            slab_weight=slab.thickness * slab.concrete.unit_weight if slab else 0.0,
            bar_lean=math.tan(slab.bar_skew) if slab else 0.0,
            torsion_shares=self._torsion_shares() if is_plate else {},
        )
        in_plan = self.alignment.to_plan(list(self.nodes.values())).tolist()
        nodes = {name: (x, y) for name, (x, y) in zip(self.nodes, in_plan, strict=True)}
        distribution = TributaryDistribution(surface, nodes, members)
        weighed_members = self._members_with_weights(distribution)
        self._warn_of_lost_bars(distribution.sampler)
        sections = (section for member in members.values() for section in _sections(member))
        used_nodes = {node for member in members.values() for node in (member.start, member.end)}
        model = Model(
            nodes={name: point for name, point in nodes.items() if name in used_nodes},
            members=weighed_members,
            supports=self.supports,
            sections={section.name: section for section in sections if section.name},
            surface=surface,
            warnings=as_texts(dict.fromkeys(self.warnings)),
        )
        return with_loads(model, listed(loads, "loads"), distribution)

    def _rise(self, section: AnySection) -> float:
        """The height of a section's top above the slab, m.

        An `Upstand` states it. Without one, the slab lies in a lone bottom flange that is just as thick,
        or else at the section's top.
        """
        for upstand in reversed(self._upstands):
            if _is_same_section(upstand.section, section):
                return upstand.rise
        if isinstance(section, ElasticSection) or not self._slab:
            return 0.0
        flange_thickness = lone_bottom_flange(section.shape)
        if abs(flange_thickness - self.slab_thickness) < 1e-3:
            return section.shape.height - flange_thickness
        if flange_thickness:
            cause = (
                f"section {section.name or section.shape.kind} has a flange only at its soffit, but the slab "
                "is taken at its top, so that flange adds weight and stiffness; give its `rise`, even if 0"
            )
            self.warnings.append(notice_of("upstand-not-stated", cause, place=f"{self._key}.upstands"))
        return 0.0

    def _check_upstands_are_used(self) -> None:
        for i, upstand in enumerate(self._upstands):
            sections = (section for beam in self._beams.values() for section in _sections(beam))
            if not any(_is_same_section(upstand.section, section) for section in sections):
                raise InputError("no beam has this section", f"upstands[{i}].section")

    def _torsion_shares(self) -> dict[str, float]:
        """The share of its GJ that each beam keeps, for those that give some to the crossing strips."""
        shares = {}
        for name, beam in self._beams.items():
            replaced_by_column_head = self.members[name].section is not beam.section
            if not replaced_by_column_head:
                shares[name] = torsion_share(beam.section, self.profile(beam.section), self.slab_thickness)
        return {name: share for name, share in shares.items() if share < 1}

    def _members_with_weights(self, distribution: TributaryDistribution) -> dict[str, Member]:
        """The members, each weighing its share of the slab and, if it is a beam, its own further concrete."""
        beyond_slab = beam_weights(
            self.nodes,
            self._beams,
            distribution.sampler,
            self._thickness_at_beams,
            self.profile,
            self.alignment,
        )
        slab_weights = distribution.slab_weights.tolist()
        return {
            name: replace(member, weight=slab_weight + beyond_slab.get(name, 0))
            for (name, member), slab_weight in zip(self.members.items(), slab_weights, strict=True)
        }

    def _warn_of_lost_bars(self, sampler: Sampler) -> None:
        if not (self._slab and self._strip_sections and self._slab.bars):
            return
        beams = []
        for member in self._beams.values():
            start, end = self.nodes[member.start], self.nodes[member.end]
            along = "x" if start[1] == end[1] else "y"
            line = shapely.LineString([start, end])
            beams.append(PlacedBeam(member.group, along, line, self.profile(member.section)))
        for notice in lost_bars(self._slab, self._strip_sections.held_areas, sampler, beams):
            self.warnings.append(replace(notice, text=f"{self._key}.slab.{notice.text}"))


def _sections(member: Member) -> tuple[AnySection, ...]:
    """A member's main section, and those of its segments."""
    return member.section, *(segment.section for segment in member.segments)


def _is_same_section(first: AnySection, second: AnySection) -> bool:
    """Whether two sections are equal, and are not told apart by names. Equality alone ignores names."""
    return first == second and (first.name == second.name or not first.name or not second.name)
