"""The spans of a floor's flanged beams, for the check of their effective width."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, pairwise

from frames.generators.floor.grid_lines import FloorLines, Index
from frames.generators.floor.line_pieces import Steps, crossing, crossings
from frames.generators.floor.slab_plan import FloorPlan
from frames.generators.grillage_builder import Layout
from frames.generators.slab.effective_width import zero_moment_length
from stiffness.inputs.arrays import Mask


def check_flanges(
    steps: Sequence[Steps],
    supports: Collection[Index],
    walls: Collection[tuple[int, int, int, int]],
    lines: FloorLines,
    plan: FloorPlan,
    layout: Layout,
) -> None:
    """`walls` are as `FloorLines.run` gives them. A beam that lies on one has no span there."""
    beams = [{key: step for key, step in found.items() if step.beam} for found in steps]
    on_walls = {(axis, line, k) for axis, line, first, last in walls for k in range(first, last)}
    for axis, inside in enumerate((plan.inside, plan.inside.T)):
        crossed = crossings(beams[1 - axis], 1 - axis)
        for line, first, last in _runs(beams[axis]):
            run = range(first, last + 1)
            held = {k for k in run if crossing(axis, line, k) in supports}
            # Without supports of its own, it rests on the beams of the bays.
            rests = {first, last, *(lines.bay_numbers[axis] if len(held) < 2 else ())}
            held |= {k for k in run if k in rests and crossing(axis, line, k) in crossed}
            ends = sorted(held) if len(held) > 1 else [first, last]
            for start, end in pairwise(ends):
                span = lines.at[axis][end] - lines.at[axis][start]
                l0 = zero_moment_length(span, (start > ends[0]) + (end < ends[-1]))
                middle = (start + end) // 2
                step = beams[axis][line, middle]
                if layout.profile(step.section).flanged and (axis, line, middle) not in on_walls:
                    outstands = _outstands(
                        beams[axis], line, middle, lines.at[1 - axis], inside[middle], layout
                    )
                    layout.check_flange(step.group, step.section, outstands, l0)


def _runs(beams: Steps) -> Iterator[tuple[int, int, int]]:
    """Each unbroken length of beam: its line, and the lines across at which it starts and ends."""
    for (line, _), found in groupby(
        enumerate(sorted(beams)), key=lambda one: (one[1][0], one[1][1] - one[0])
    ):
        along = [k for _, (_, k) in found]
        yield line, along[0], along[-1] + 1


def _outstands(
    beams: Steps, line: int, k: int, across: list[float], inside: Mask, layout: Layout
) -> list[float]:
    web = layout.profile(beams[line, k].section).web
    outstands = []
    for side in (-1, 1):
        other, neighbour = line, None
        while not neighbour and 0 <= other + side < len(across) and inside[min(other, other + side)]:
            other += side
            neighbour = beams.get((other, k))
        clear = abs(across[other] - across[line]) - web / 2
        outstands.append((clear - layout.profile(neighbour.section).web / 2) / 2 if neighbour else clear)
    return outstands
