"""Grid lines along one axis, so that cells grow away from the places that need small ones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from stiffness.inputs.arrays import Array


@dataclass(frozen=True)
class Feature:
    """A coordinate that needs cells of about `size`, and a grid line unless one is within `clearance`."""

    at: float
    size: float
    clearance: float


def graded(low: float, high: float, features: Sequence[Feature], growth: float, largest: float) -> Array:
    """The coordinates of the grid lines strictly between `low` and `high`.

    Each cell is up to `growth` times its neighbour, and none is much over `largest`. Where two features
    are too close for a line each, the earlier one gets it.
    """
    places = np.array([feature.at for feature in features])
    # With this slope, and these sizes at the features themselves, the first cell has the size asked for.
    slope = math.log(growth)
    sizes = np.array([feature.size for feature in features]) * slope / (growth - 1)
    shares = _sampling_shares()
    lines = []
    for start, end in pairwise(_fixed_lines(low, high, features)):
        samples = start + (end - start) * shares
        middles = (samples[1:] + samples[:-1]) / 2
        distances = np.abs(middles[:, None] - places)
        wanted_size = np.min(sizes + slope * distances, axis=1, initial=largest)
        # The integral of 1/size counts the cells from the start. Lines go at equal steps of it.
        cells_so_far = np.concatenate([[0], np.cumsum(np.diff(samples) / wanted_size)])
        count = max(1, math.ceil(cells_so_far[-1] - 0.25))
        equal_steps = np.arange(count) * cells_so_far[-1] / count
        lines.append(np.interp(equal_steps, cells_so_far, samples))
    return np.concatenate(lines)[1:]


def _fixed_lines(low: float, high: float, features: Sequence[Feature]) -> list[float]:
    """The two ends, and the features that get a line of their own, in rising order."""
    lines = [low, high]
    for feature in features:
        if low < feature.at < high and min(abs(feature.at - line) for line in lines) > feature.clearance:
            lines.append(feature.at)
    return sorted(lines)


def _sampling_shares() -> Array:
    """Points from 0 to 1 for integrating along an interval. They crowd at the ends, where cells are small."""
    half = np.concatenate([[0], np.geomspace(1e-6, 0.05, 60), np.linspace(0.06, 0.5, 45)])
    return np.concatenate([half, 1 - half[-2::-1]])
