"""Which peaks of an envelope are solved in full: the deck is cut into regions, and each has its own."""

from collections.abc import Hashable, Iterator

import numpy as np

from frames.elements.elements import MOMENT, SHEAR, TORQUE, Elements
from frames.model.members import ColumnHead, Member
from frames.model.model import Model
from frames.model.surface import Surface
from frames.traffic.girder_cuts import GirderCuts
from frames.traffic.influence.surfaces import DEFLECTION, REACTION, SIGNS
from frames.traffic.search.envelope_peaks import EnvelopePeak
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.sections.section import Section

_MINOR_MOMENT_SHARE = 0.2
"""Hogging or sagging under this share of the largest moment in the same region is no peak."""
_NEAR_LIFTING_SHARE = 0.05
"""A support is near to lifting if its smallest reaction is under this share of its largest."""


class PeakRegions:
    """Each span of each girder is a region. So are the other members of each role, such as all diaphragms.

    A family is all the spans of one girder, or one of those other regions. Labels only name the regions.
    """

    def __init__(self, model: Model, elements: Elements, cuts: GirderCuts) -> None:
        self._elements = elements
        self._support_lines = cuts.support_lines()
        members = list(model.members.values())
        roles = _roles(model)
        regions: dict[Hashable, int] = {}
        families: dict[Hashable, int] = {}
        labels: dict[int, dict[str, None]] = {}
        family_of_region: dict[int, int] = {}
        region_of_element = []
        family: Hashable
        key: Hashable
        for girder, span, member in zip(cuts.girder_of, cuts.span_of, elements.member, strict=True):
            if girder >= 0:
                family, key = int(girder), (int(girder), int(span))
                label = f"{cuts.girders[girder]}, span {span + 1}"
            else:
                family = key = roles[member]
                label = members[member].group or "other members"
            region = regions.setdefault(key, len(regions))
            family_of_region[region] = families.setdefault(family, len(families))
            labels.setdefault(region, {})[label] = None
            region_of_element.append(region)
        self._names = [" and ".join(names) for names in labels.values()]
        self._family_of_region = np.array(list(family_of_region.values()))
        self._region_of_station = np.array(region_of_element)[elements.stations.element]

    @property
    def usual_peak_count(self) -> int:
        """About how many peaks will be solved."""
        return len(self._names) + 2 * len(set(self._family_of_region)) + len(set(self._support_lines))

    def member_peaks(self, stations: Indices, totals: Array) -> Iterator[EnvelopePeak]:
        """The peaks of the members' effects that are worth a full solve.

        They are sagging and hogging in each region, but only on the worse side of a pier; torque in each
        family; and shear and deflection over all.

        Args:
            stations: The stations of the bounds.
            totals: (effects, 2, stations): the largest and the smallest, with the permanent load.
        """
        adverse = totals * np.array(SIGNS)[:, None]
        moments_by_node: dict[tuple[int, int], list[EnvelopePeak]] = {}
        torques_by_family: dict[int, list[EnvelopePeak]] = {}
        for region, inside in self._by_region(stations):
            for peak in self._moment_peaks(region, adverse[MOMENT], inside):
                node = self._nearest_node(stations[peak.index])
                moments_by_node.setdefault((peak.side, node), []).append(peak)
            torque = self._largest(region, TORQUE, adverse[TORQUE], inside)
            torques_by_family.setdefault(self._family_of_region[region], []).append(torque)
        for candidates in (*moments_by_node.values(), *torques_by_family.values()):
            yield max(candidates, key=lambda peak: adverse[peak.kind, peak.side, peak.index])
        for kind in (SHEAR, DEFLECTION):
            yield self._largest(None, kind, adverse[kind], np.arange(len(stations)))

    def reaction_peaks(self, reactions: Array, lifts: Mask) -> Iterator[EnvelopePeak]:
        """The reactions that are worth a full solve.

        Each line of supports has its largest reaction, or each support if any can lift. The smallest counts
        if it is near to lifting, or the least of all.

        Args:
            reactions: (2, supports): the largest and the smallest, with the permanent load, N.
            lifts: Which supports cannot pull.
        """
        largest, smallest = reactions
        for support, node in enumerate(self._elements.supported):
            name, scale = self._elements.node_names[node], float(np.abs(reactions[:, support]).max())
            in_line = np.flatnonzero(self._support_lines == self._support_lines[support])
            if lifts.any() or support == in_line[largest[in_line].argmax()]:
                yield EnvelopePeak(name, REACTION, 0, support, scale)
            if smallest[support] < _NEAR_LIFTING_SHARE * largest[support] or support == smallest.argmin():
                yield EnvelopePeak(name, REACTION, 1, support, scale)

    def torque_peaks(self, stations: Indices, excess: Array) -> Iterator[EnvelopePeak]:
        """In each region, the largest of the (2, stations) `excess` of the bounds of torque, if positive."""
        for region, inside in self._by_region(stations):
            if excess[:, inside].max() > 0:
                yield self._largest(region, TORQUE, excess, inside)

    def nearby(self, peak: EnvelopePeak, stations: Indices) -> Mask:
        """Which `stations`, or which supports, have no nearer full solve of the `peak`'s effect."""
        if peak.kind == REACTION:
            return np.asarray(self._support_lines == self._support_lines[peak.index])
        if peak.region is None:
            return np.ones(len(stations), dtype=bool)
        regions = self._region_of_station[stations]
        is_sagging = peak.kind == MOMENT and peak.side == 0
        if is_sagging:
            return np.asarray(regions == peak.region)
        return np.asarray(self._family_of_region[regions] == self._family_of_region[peak.region])

    def _moment_peaks(self, region: int, adverse: Array, inside: Indices) -> Iterator[EnvelopePeak]:
        """Sagging and hogging at the stations `inside` a region, unless one of them is minor."""
        scale = float(adverse[:, inside].max())
        for side, moments in enumerate(adverse[:, inside]):
            if moments.max() > _MINOR_MOMENT_SHARE * scale:
                station = int(inside[moments.argmax()])
                yield EnvelopePeak(self._names[region], MOMENT, side, station, scale, region)

    def _largest(self, region: int | None, kind: int, adverse: Array, inside: Indices) -> EnvelopePeak:
        """The largest of the (2, stations) `adverse` values, among the stations `inside` a region."""
        side, index = np.unravel_index(adverse[:, inside].argmax(), (2, len(inside)))
        station = int(inside[index])
        place = "all members" if region is None else self._names[region]
        return EnvelopePeak(place, kind, int(side), station, float(adverse[side, station]), region)

    def _nearest_node(self, station: int) -> int:
        stations = self._elements.stations
        return int(self._elements.nodes[stations.element[station], round(stations.position[station])])

    def _by_region(self, stations: Indices) -> Iterator[tuple[int, Indices]]:
        """Each region's number, and the indices of those `stations` that lie in it."""
        for region in range(len(self._names)):
            yield region, np.flatnonzero(self._region_of_station[stations] == region)


def _roles(model: Model) -> list[Hashable]:
    """For each member, a value that it shares with the members that do the same job."""
    surface = model.surface
    assert surface is not None
    generated = set(surface.members)
    return [
        _generated_role(member, model, surface) if name in generated else "added by the user"
        for name, member in model.members.items()
    ]


def _generated_role(member: Member, model: Model, surface: Surface) -> Hashable:
    """A deck has strips and diaphragms. A floor's members differ by direction too, and its beams by shape."""
    section = member.section
    is_strip = isinstance(section, Section) and section.shape.kind == "slab"
    if surface.girders:
        return "strip" if is_strip else "diaphragm"
    if isinstance(member, ColumnHead):
        return "column head"
    (start_x, start_y), (end_x, end_y) = model.nodes[member.start], model.nodes[member.end]
    along_x = abs(end_x - start_x) > abs(end_y - start_y)
    if is_strip:
        return "strip", along_x
    offset, grid_lines = (start_y, surface.lines_y) if along_x else (start_x, surface.lines_x)
    outer_lines = min(grid_lines.values(), default=offset), max(grid_lines.values(), default=offset)
    if any(abs(offset - line) < 1e-6 for line in outer_lines):
        return "edge beam"
    shape = section.shape if isinstance(section, Section) else (section.EI, section.GJ)
    return "inner beam", along_x, shape
