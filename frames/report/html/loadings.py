"""A combination or a traffic, as the report shows either of them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frames.results.combination import CombinationResult
from frames.results.envelope import EFFECTS, envelope_arrays
from frames.results.result import Result
from frames.results.state import arrays, column_unit, station_columns
from frames.results.traffic import TrafficResult
from stiffness.inputs.arrays import Array
from stiffness.inputs.units import Units

NAMES = {
    "uz": "Deflection",
    "moment": "Moment",
    "shear": "Shear",
    "torque": "Torque",
    "mx": "mx",
    "my": "my",
    "mxy": "mxy",
    "crack_width": "Crack width",
    "steel_stress": "Steel stress",
    "total_moment": "Total moment",
    "secondary_moment": "Secondary moment",
    "stress_bottom": "Bottom stress",
    "stress_top": "Top stress",
    "tendon_stress": "Tendon stress",
}
"""The titles of the stations' columns that the report shows, in the order of its pointer's readout."""
_SLAB_MOMENTS = ("mx", "my", "mxy")


@dataclass(frozen=True, eq=False)
class Loading:
    """A combination or a traffic.

    Its values are at the stations, in display units, with deflection positive downwards.

    Attributes:
        number: The loading's number, from 1, by which the report's tables cite it.
        name: The name that the user gave it.
        state: The combination's state, or the traffic's at its largest sagging moment.
        traffic: The traffic, with its envelopes of forces, deflection and reactions; None for a combination.
        units: The display units.
        headings: On a curved deck, the angle from the plan's x to the deck's at each station, rad. The slab's
            moments are then in the deck's axes, as its bars are.
    """

    number: int
    name: str
    state: CombinationResult
    traffic: TrafficResult | None
    units: Units
    headings: Array | None = None

    @cached_property
    def _columns(self) -> dict[str, Array]:
        return station_columns(arrays(self.state).stations)

    def knows(self, column: str) -> bool:
        """Whether the result has this column of the stations."""
        return column in self._columns

    def has(self, column: str) -> bool:
        """Whether a column of the stations is there, and is not 0 throughout."""
        return self.knows(column) and bool(self.extreme(column).any())

    def bounds(self, column: str, *, cracked: bool = True) -> tuple[Array, Array]:
        """The least and the greatest value of a column. They differ only in an envelope."""
        size = column_unit(column, self.units).size
        if column == "uz":
            size = -size
        if self.traffic is None or not self.enveloped(column):
            values = self._state_values(column, cracked)
            values = np.zeros_like(self._columns["x"]) if values is None else values / size
            return values, values
        if column == "total_moment":
            low, high = self.bounds("moment", cracked=cracked)
            primary = self._columns["primary_moment"] / size
            return low + primary, high + primary
        envelope = envelope_arrays(self.traffic.cracked if cracked else self.traffic.uncracked)
        if column in envelope.largest:
            largest = envelope.largest[column] / size
            return largest, largest
        # The bounds of the deflection change places with its sign.
        first, second = (envelope.bound(f"{side}_{column}")[0] / size for side in ("min", "max"))
        return np.minimum(first, second), np.maximum(first, second)

    def _state_values(self, column: str, cracked: bool) -> Array | None:
        """A column of `state` in SI, with a slab's moments in the deck's axes; None if it is missing."""
        stations = arrays(self.state if cracked else self.state.uncracked).stations
        values: Array | None = getattr(stations, column)
        if column in _SLAB_MOMENTS and values is not None and self.headings is not None:
            mx, my, mxy = (getattr(stations, name) for name in _SLAB_MOMENTS)
            return _turned(mx, my, mxy, self.headings)[_SLAB_MOMENTS.index(column)]
        return values

    def extreme(self, column: str, *, cracked: bool = True) -> Array:
        """A column's value at each station: whichever bound has the larger magnitude."""
        low, high = self.bounds(column, cracked=cracked)
        return high if low is high else np.where(high >= -low, high, low)

    def at_worst(self, column: str) -> Array:
        """A column of `state`, also where a traffic has an envelope of it."""
        return replace(self, traffic=None).extreme(column)

    def ratio(self, kind: str) -> Array:
        """The cracked "EI" or "GJ" divided by the uncracked, at each station."""
        cracked, uncracked = self._columns[kind], getattr(arrays(self.state.uncracked).stations, kind)
        return np.asarray(np.divide(cracked, uncracked, out=np.ones_like(cracked), where=uncracked > 0))

    def reactions(self, *, cracked: bool = True) -> tuple[Array, Array]:
        """The least and the greatest upward force of each support."""
        size = self.units.si(force=1)
        if self.traffic:
            high, low = envelope_arrays(self.traffic.cracked if cracked else self.traffic.uncracked).reactions
            return low / size, high / size
        forces = arrays(self.state if cracked else self.state.uncracked).reactions[:, 0] / size
        return forces, forces

    def enveloped(self, column: str) -> bool:
        """Whether this is a traffic that has an envelope of a column, or of "fz", the reactions."""
        if self.traffic is None:
            return False
        if column == "total_moment":
            return self.knows("primary_moment")
        return column in (*EFFECTS, "fz") or column in envelope_arrays(self.traffic.cracked).largest

    def covers(self, column: str) -> bool:
        """Whether the values of a column are the worst, and not those of one position of a traffic."""
        return self.traffic is None or self.enveloped(column)

    def title(self, column: str) -> str:
        """The loading's name, and for a traffic what is shown of this column."""
        if self.traffic is None:
            return self.name
        return f"{self.name}, {'envelope' if self.enveloped(column) else 'at its largest sagging moment'}"


def _turned(mx: Array, my: Array, mxy: Array, angle: Array) -> tuple[Array, Array, Array]:
    """A slab's moments in axes that are turned anticlockwise by `angle`, from Mohr's circle."""
    mean, half_difference = (mx + my) / 2, (mx - my) / 2
    cos, sin = np.cos(2 * angle), np.sin(2 * angle)
    excess = half_difference * cos + mxy * sin
    return mean + excess, mean - excess, mxy * cos - half_difference * sin


def loadings_of(result: Result) -> list[Loading]:
    """The combinations in their order, and then the traffic."""
    loadings: list[Loading] = []
    for name, state in result.combinations.items():
        loadings.append(Loading(len(loadings) + 1, name, state, None, result.units))
    for name, traffic in result.traffic.items():
        loadings.append(Loading(len(loadings) + 1, name, traffic.worst, traffic, result.units))
    return loadings
