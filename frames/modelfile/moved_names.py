"""Warning a file that names nodes of a floor's mesh, which lay elsewhere before meshes were graded."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from frames.checks.notice_places import listed
from frames.generators.floor.description import Floor
from frames.generators.floor.grillage import generate_floor
from frames.model.model import Model
from stiffness.inputs.notices import Notice, notice_of

_TABLES_WITH_NAMES = ("members", "supports", "loads", "tendons", "checks")


def moved_name_notices(floor: Floor, generated: Model, data: Mapping[str, Any]) -> list[Notice]:
    """The notice for a file's `data` that uses such a name, unless it says which mesh it means."""
    if floor.graded is not None:
        return []
    written = dict.fromkeys(text for key in _TABLES_WITH_NAMES for text in _texts(data.get(key)))
    # Only the lines between those of the bays have a point in their names.
    used = [name for name in written if "." in name and _place(generated, name)]
    if not used:
        return []
    ungraded = generate_floor(replace(floor, graded=False))
    moved = [name for name in used if _place(ungraded, name) not in (None, _place(generated, name))]
    if not moved:
        return []
    cause = (
        f"grading the mesh has moved what release 0.2.0 meant by the {listed(moved, 'name')}; give "
        "`graded = false` to keep that mesh, or `graded = true` if the file was written for this one"
    )
    return [notice_of("moved-mesh-name", cause, place="floor")]


def _texts(value: object) -> Iterator[str]:
    """Every key and every text inside a value of a file."""
    if isinstance(value, str):
        yield value.strip()
    elif isinstance(value, Mapping):
        yield from _texts([*value, *value.values()])
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _texts(item)


def _place(model: Model, name: str) -> list[tuple[float, float]] | None:
    """The point of the node, or the ends of the member, that has this name; None if there is neither."""
    if name in model.members:
        return [model.nodes[model.members[name].start], model.nodes[model.members[name].end]]
    return [model.nodes[name]] if name in model.nodes else None
