"""Even spacing of a grillage's lines between those whose places are fixed, and the letters that name them."""

import math
from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np


def divisions(length: float, largest: float) -> int:
    """The least number of equal parts of `length` that are no longer than `largest`."""
    return max(math.ceil(length / largest - 1e-6), 1)


def subdivided(fixed: Sequence[float], largest: float, beams: Collection[float] = ()) -> list[float]:
    """The `fixed` lines with evenly spaced lines between them, all as rising coordinates in m.

    Args:
        fixed: The lines that must be kept, m.
        largest: The largest spacing, m.
        beams: The fixed lines that hold beams, m. Two neighbouring beams get a line between them.
    """
    lines = [fixed[0]]
    for start, end in pairwise(fixed):
        fewest = 2 if start in beams and end in beams else 1
        count = max(divisions(end - start, largest), fewest)
        between = np.linspace(start, end, count + 1)[1:-1].tolist()
        lines += [*between, end]
    return lines


def letters(number: int) -> str:
    """The name of a line, counting from 0: A, B, ... Z, AA, AB."""
    leading = letters(number // 26 - 1) if number >= 26 else ""
    return leading + chr(ord("A") + number % 26)
