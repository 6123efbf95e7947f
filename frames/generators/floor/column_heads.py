"""The floor over a column with a size: a rigid block on a support at its centre.

On a point, a plate's moment grows without limit as the mesh is refined. Around a block it does not.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

from frames.generators.floor.description import Columns
from frames.generators.floor.grid_lines import FloorLines, Index, head_size
from frames.generators.floor.line_pieces import Step, Steps
from frames.generators.floor.slab_plan import FloorPlan
from stiffness.sections.section import ElasticSection

GROUP = "column head"
_STIFFER = 200
"""Than the stiffest member over a column: rigid to within the mesh's error, at little cost in precision."""


def add_heads(
    steps: Sequence[Steps], columns: Mapping[Index, Columns], lines: FloorLines, plan: FloorPlan
) -> None:
    """Stiffen every step that lies over a column, and add those that are missing there."""
    covered: list[tuple[int, tuple[int, int]]] = []
    for index, row in columns.items():
        if not (size := head_size(row)):
            continue
        block = lines.around(index, size)
        for axis, solid in enumerate((plan.solid, plan.solid.T)):
            along, across = block[axis], block[1 - axis]
            for line, k in product(range(across.start, across.stop + 1), range(along.start, along.stop)):
                beside = solid[k, max(line - 1, across.start) : min(line + 1, across.stop)]
                if (line, k) in steps[axis] or beside.any():
                    covered.append((axis, (line, k)))
    sections = {id(step.section): step.section for axis, key in covered if (step := steps[axis].get(key))}
    if not sections:
        return
    rigidity = _STIFFER * max(section.EI_uncracked for section in sections.values())
    head = ElasticSection(rigidity, rigidity, name="column-head")
    for axis, key in covered:
        step = steps[axis].get(key) or Step(head, GROUP, beam=False)
        steps[axis][key] = replace(step, head=head)
