"""What the floor and the deck generators have in common: from nodes and members to a loaded model."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import shapely

from frames.generators.beam_weights import beam_weights, torsion_share
from frames.generators.slab.description import Slab, Upstand
from frames.generators.slab.effective_width import effective_width
from frames.generators.slab.lost_bars import PlacedBeam, lost_bars
from frames.generators.slab.strip_sections import Strip, Strips
from frames.generators.slab.strip_widths import Profile, lone_bottom_flange
from frames.model.alignment import Alignment
from frames.model.limits import MAX_LOADS, require_at_most
from frames.model.loads import Load, SelfWeight
from frames.model.members import Member, Support
from frames.model.model import Model
from frames.model.surface import Point, Surface
from frames.model.surface_loads import SurfaceLoad
from frames.surface.sampling import Sampler
from frames.surface.tributary import TributaryDistribution
from stiffness.inputs.errors import InputError, shown, within
from stiffness.inputs.message_units import message_units, quoted
from stiffness.inputs.notices import Notice, as_texts, at_place, notice_of
from stiffness.inputs.validation import listed
from stiffness.sections.section import AnySection, ElasticSection


class Layout:
    """A grillage while it is being made."""

    def __init__(self, key: str, slab: Slab | None, upstands: Sequence[Upstand]) -> None:
        """`key` is "floor" or "deck", for messages."""
        self.alignment = Alignment()
        self.nodes: dict[str, Point] = {}
        """In deck coordinates."""
        self.members: dict[str, Member] = {}
        self.supports: dict[str, Support] = {}
        self.warnings: list[Notice] = []
        self.thickness = slab.thickness if slab else 0.0
        self._key = key
        self._slab = slab
        self._upstands = upstands
        self._strips = Strips(slab) if slab else None
        self._beams: dict[str, Member] = {}
        self._thicknesses: dict[str, float] = {}
        self._profiles: dict[tuple[int, float], Profile] = {}
        self._too_wide: set[str] = set()

    def profile(self, section: AnySection, thickness: float | None = None) -> Profile:
        """In the slab, or where it has another `thickness`."""
        key = id(section), self.thickness if thickness is None else thickness
        if key not in self._profiles:
            self._profiles[key] = Profile.of(section, key[1], self._rise(section))
        return self._profiles[key]

    def strip(self, strip: Strip) -> AnySection:
        assert self._strips is not None
        return self._strips.section(strip)

    def add(self, member: Member, *, beam: bool, thickness: float | None = None) -> str:
        """`thickness` is that of the slab at a beam, where it is not the usual one."""
        name = f"{member.start}-{member.end}"
        self.members[name] = member
        if beam:
            self._beams[name] = member
            self._thicknesses[name] = self.thickness if thickness is None else thickness
        return name

    def too_wide(self, group: str) -> None:
        cause = (
            "the flange is wider than the slab that is there for it, so stiffness is counted that "
            "does not exist; make it narrower"
        )
        self._too_wide.add(group)
        self.warnings.append(notice_of("flange-too-wide", cause, place=group))

    def unused(self, key: str, why: str) -> None:
        """Warn that the description's `key` has no effect, `why` being the cause and the cure."""
        self.warnings.append(
            notice_of("unused-key", f"it has no effect, since {why}", place=f"{self._key}.{key}")
        )

    def check_flange(self, group: str, section: AnySection, outstands: Sequence[float], l0: float) -> None:
        """Warn, once for a group, of a flange past its `effective_width`."""
        profile = self.profile(section)
        limit = effective_width(profile.web, outstands, l0)
        if profile.top > 1.02 * limit and group not in self._too_wide:
            width, counted = (quoted(size, ".5g", section=1) for size in (profile.top, round(limit, 3)))
            cause = (
                f"the flange is {width} wide, and EN 1992-1-1 5.3.2.1 counts "
                f"{counted} of it at l0 = {quoted(l0, '.3g', length=1)}, "
                "so the beam is too stiff; make it narrower"
            )
            self._too_wide.add(group)
            self.warnings.append(notice_of("flange-past-effective-width", cause, place=group))

    def _rise(self, section: AnySection) -> float:
        """As stated; or else the slab lies in a lone bottom flange that is just as thick."""
        for upstand in reversed(self._upstands):
            if upstand.section == section:
                return upstand.rise
        if isinstance(section, ElasticSection) or not self._slab:
            return 0.0
        flange = lone_bottom_flange(section.shape)
        if abs(flange - self.thickness) < 1e-3:
            return section.shape.height - flange
        if flange:
            cause = (
                f"section {section.name or section.shape.kind} has a flange only at its soffit, but the slab "
                "is taken at its top, so that flange adds weight and stiffness; give its `rise`, even if 0"
            )
            self.warnings.append(notice_of("upstand-not-stated", cause, place=f"{self._key}.upstands"))
        return 0.0

    def _warn_of_lost_bars(self, sampler: Sampler) -> None:
        if not (self._slab and self._strips and self._slab.bars):
            return
        beams = []
        for member in self._beams.values():
            start, end = self.nodes[member.start], self.nodes[member.end]
            along = "x" if start[1] == end[1] else "y"
            line = shapely.LineString([start, end])
            beams.append(PlacedBeam(member.group, along, line, self.profile(member.section)))
        for notice in lost_bars(self._slab, self._strips.held, sampler, beams):
            self.warnings.append(replace(notice, text=f"{self._key}.slab.{notice.text}"))

    def model(self, surface: Surface, loads: Iterable[Load | SurfaceLoad], *, plate: bool) -> Model:
        """`surface` is completed here. In a `plate`, strips or flanges stand for the slab both ways."""
        slab, members = self._slab, self.members
        for i, upstand in enumerate(self._upstands):
            if not any(upstand.section in _sections(beam) for beam in self._beams.values()):
                raise InputError("no beam has this section", f"upstands[{i}].section")
        shares = {
            name: torsion_share(beam.section, self.profile(beam.section), self.thickness)
            for name, beam in self._beams.items()
            if plate and members[name].section is beam.section
        }
        surface = replace(
            surface,
            members=tuple(members),
            alignment=self.alignment,
            slab_weight=slab.thickness * slab.concrete.unit_weight if slab else 0.0,
            bar_lean=math.tan(slab.bar_skew) if slab else 0.0,
            torsion_shares={name: share for name, share in shares.items() if share < 1},
        )
        places = self.alignment.to_plan(list(self.nodes.values())).tolist()
        nodes = {name: (x, y) for name, (x, y) in zip(self.nodes, places, strict=True)}
        distribution = TributaryDistribution(surface, nodes, members)
        own = beam_weights(
            self.nodes, self._beams, distribution.sampler, self._thicknesses, self.profile, self.alignment
        )
        carried = distribution.slab_weights.tolist()
        self._warn_of_lost_bars(distribution.sampler)
        sections = (section for member in members.values() for section in _sections(member))
        used = {node for member in members.values() for node in (member.start, member.end)}
        model = Model(
            nodes={name: point for name, point in nodes.items() if name in used},
            members={
                name: replace(member, weight=weight + own.get(name, 0))
                for (name, member), weight in zip(members.items(), carried, strict=True)
            },
            supports=self.supports,
            sections={section.name: section for section in sections if section.name},
            surface=surface,
            warnings=as_texts(dict.fromkeys(self.warnings)),
        )
        return _loaded(model, listed(loads, "loads"), distribution)


def missing_self_weight(model: Model, loads: Iterable[object]) -> list[Notice]:
    """A warning, if the generated `model` has a weight and `loads` leave it out."""
    members, nodes = model.members.values(), model.nodes
    weight = sum((one.weight or 0) * one.arc(nodes).length for one in members)
    if not weight or any(isinstance(load, SelfWeight) for load in loads):
        return []
    form = ",.0f" if weight >= 10 * message_units().si(force=1) else ".2g"
    cause = (
        f"none is the self-weight, so {quoted(weight, form, force=1)} of structure is left out; add "
        "{ self_weight = true }, or SelfWeight() in Python"
    )
    return [notice_of("no-self-weight", cause, place="loads")]


def _sections(member: Member) -> tuple[AnySection, ...]:
    return member.section, *(part.section for part in member.segments)


def _loaded(model: Model, loads: Sequence[Load | SurfaceLoad], distribution: TributaryDistribution) -> Model:
    found = []
    warnings: list[Notice] = []
    for i, load in enumerate(loads):
        with within(f"loads[{i}]"):
            if isinstance(load, SurfaceLoad | SelfWeight):
                on_members, warning = distribution.member_loads(load)
                found += on_members
                warnings += [at_place(warning, f"loads[{i}]")] if warning else []
            elif isinstance(load, Load):
                found.append(load)
            else:
                raise InputError(f"expected a load, not {shown(load)}")
            require_at_most(len(found), MAX_LOADS, "loads on members")
    warnings += missing_self_weight(model, loads) if loads else []
    return replace(model, loads=tuple(found), warnings=(*model.warnings, *as_texts(warnings)))


def letters(number: int) -> str:
    """A, B, ... Z, AA, AB, counting from 0."""
    return (letters(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)
