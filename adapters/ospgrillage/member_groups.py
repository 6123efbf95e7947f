"""Finding the elements in each member group of an ospgrillage deck."""

from collections.abc import Mapping
from typing import Any

from adapters.opensees.openseespy_access import ops
from stiffness.inputs.errors import InputError, key_path, shown, unknown
from stiffness.sections.section import AnySection

_LONGITUDINAL_GROUPS = (
    "edge_beam",
    "edge_beam_1",
    "edge_beam_2",
    "exterior_main_beam_1",
    "interior_main_beam",
    "exterior_main_beam_2",
)
_GROUPS = (*_LONGITUDINAL_GROUPS, "start_edge", "end_edge", "transverse_slab")


def element_sections(deck: Any, sections: Mapping[str, AnySection]) -> dict[int, AnySection]:
    """The section of each element by its tag, from the `sections` by member group."""
    if not isinstance(sections, Mapping) or not sections:
        raise InputError("expected a dict from member groups to sections, with at least one", "sections")
    mapping: dict[int, AnySection] = {}
    built = set(ops.getEleTags())
    for group, section in sections.items():
        if group not in _GROUPS:
            raise unknown("member group", group, _GROUPS, "sections")
        if not isinstance(section, AnySection):
            raise InputError(f"expected a section, not {shown(section)}", key_path("sections", group))
        # A call gives one line of a longitudinal group, and the whole of any other.
        line_count = (
            len(deck.common_grillage_element_z_group.get(group, ())) if group in _LONGITUDINAL_GROUPS else 1
        )
        lines = [deck.get_element(member=group, options="elements", z_group_num=i) for i in range(line_count)]
        tags = [int(tag) for line in lines for tag in line if tag in built]
        if not tags:
            raise InputError("this deck has no elements in that group", key_path("sections", group))
        for tag in tags:
            if mapping.setdefault(tag, section) is not section:
                raise InputError(f"element {tag} is in another group too", key_path("sections", group))
    return dict(sorted(mapping.items()))
