"""Many functions of the stress level in one table, with knots that follow each function's bends."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array, Indices

_CHORD_TOLERANCE = 3e-5
"""An interval is straight if its middle is this near its chord, as a share of 1 + the value."""
_FINEST_KEY_STEP = 1e-8
_CRACKING_KEY = 0.5
"""The key of a level of 1."""
_FIRST_KEYS = np.unique([*np.linspace(1e-2, 1 - 1e-3, 40), _CRACKING_KEY])


@dataclass(frozen=True, eq=False)
class LevelTables:
    """A function of the level for each strip, linear between knots.

    A level has the key level/(1 + level), which is below 1. Strip `i` adds `i` to its keys, so that one
    interpolation serves all the strips.
    """

    keys: Array
    values: Array

    @classmethod
    def of(cls, functions: Sequence[Callable[[Array], Array]]) -> "LevelTables":
        """Tabulate one function for each strip."""
        keys, values = zip(*map(_sampled, functions), strict=True)
        shifted_keys = [strip + strip_keys for strip, strip_keys in enumerate(keys)]
        return cls(np.concatenate(shifted_keys), np.concatenate(values))

    def at(self, strip: Indices, level: Array) -> Array:
        """The value at each station, from its strip and its level."""
        key = np.clip(level / (1 + level), _FIRST_KEYS[0], _FIRST_KEYS[-1])
        return np.asarray(np.interp(strip + key, self.keys, self.values))

    def onsets(self, strip_count: int) -> Array:
        """For each strip, the level of the last knot before its function rises from zero; at most 1."""
        risen = np.flatnonzero(self.values > 1e-12)
        strip = self.keys.astype(np.intp)[risen]
        key_before = np.clip(self.keys[np.maximum(risen - 1, 0)] - strip, 0, _CRACKING_KEY)
        key_before[risen == 0] = 0
        onset_keys = np.full(strip_count, _CRACKING_KEY)
        np.minimum.at(onset_keys, strip, key_before)
        return _level_of(onset_keys)


def _level_of(keys: Array) -> Array:
    return keys / (1 - keys)


def _sampled(function: Callable[[Array], Array]) -> tuple[Array, Array]:
    """Keys and values. Intervals are halved until they are straight, so any plugin's kinks are found."""
    keys, values = _FIRST_KEYS, function(_level_of(_FIRST_KEYS))
    untested = np.arange(len(keys) - 1)  # The intervals, each by its first knot.
    while len(untested):
        middle = (keys[untested] + keys[untested + 1]) / 2
        at_middle = function(_level_of(middle))
        on_chord = (values[untested] + values[untested + 1]) / 2
        bent = np.abs(at_middle - on_chord) > _CHORD_TOLERANCE * (1 + np.abs(at_middle))
        bent &= middle - keys[untested] > _FINEST_KEY_STEP
        places = untested[bent] + 1
        keys = np.insert(keys, places, middle[bent])
        values = np.insert(values, places, at_middle[bent])
        new_knots = places + np.arange(len(places))
        untested = np.sort(np.concatenate([new_knots - 1, new_knots]))
    return keys, values
