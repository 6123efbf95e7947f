"""Grid lines along one axis, so that cells grow away from the places that need small ones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from stiffness.inputs.arrays import Array


@dataclass(frozen=True)
class Feature:
    """A place that wants cells of about `size`, and a line of its own unless one is within `clearance`."""

    at: float
    size: float
    clearance: float


def graded(low: float, high: float, features: Sequence[Feature], growth: float, largest: float) -> Array:
    """Lines strictly between `low` and `high`. Earlier features have the first claim to a line.

    Each cell is up to `growth` times its neighbour, and none is much over `largest`.
    """
    fixed = [low, high]
    for feature in features:
        if low < feature.at < high and min(abs(feature.at - line) for line in fixed) > feature.clearance:
            fixed.append(feature.at)
    fixed.sort()
    places = np.array([feature.at for feature in features])
    # With this slope, and these sizes at the features themselves, the first cell has the size asked for.
    slope = math.log(growth)
    sizes = np.array([feature.size for feature in features]) * slope / (growth - 1)
    half = np.concatenate([[0], np.geomspace(1e-6, 0.05, 60), np.linspace(0.06, 0.5, 45)])
    shares = np.concatenate([half, 1 - half[-2::-1]])
    lines = []
    for start, end in pairwise(fixed):
        samples = start + (end - start) * shares
        middles = (samples[1:] + samples[:-1]) / 2
        wanted = np.min(sizes + slope * np.abs(middles[:, None] - places), axis=1, initial=largest)
        cells = np.concatenate([[0], np.cumsum(np.diff(samples) / wanted)])
        count = max(1, math.ceil(cells[-1] - 0.25))
        lines.append(np.interp(np.arange(count) * cells[-1] / count, cells, samples))
    return np.concatenate(lines)[1:]
