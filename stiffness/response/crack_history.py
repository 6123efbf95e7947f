"""What earlier loads have done to a section."""

from dataclasses import dataclass, fields

import numpy as np

from stiffness.inputs.arrays import Array, Indices
from stiffness.response.tensors import envelope


@dataclass(frozen=True)
class History:
    """The cracks that each station has. Arrays are (2, stations), for the bottom face and for the top one."""

    level: Array
    """The largest principal tension so far, divided by the strength: Mmax/Mcr in pure bending."""
    height: Array
    spacing: Array
    formed: Array
    """As in `CrackField`."""
    moment: Array
    """The one that went furthest past yield, sagging positive; zero where none did."""
    axial: Array
    """The force that went with it."""
    torque: Array
    """(stations,): the largest that has acted with open diagonal cracks."""
    diagonal: Array
    """(stations,): the largest equivalent torque that has opened them; zero where none did."""
    slab: Array | None = None
    """(2, 2, 3, a plate's stations): each face's `PlateFace.memory`. A part of the stations has none."""

    @classmethod
    def blank(cls, count: int) -> "History":
        """Of `count` stations that have never been loaded."""
        return cls(*np.zeros((6, 2, count)), *np.zeros((2, count)))

    def part(self, index: Indices | slice) -> "History":
        """Of some of the stations."""
        return History(*(values[..., index] for values in self._arrays()))

    def put(self, index: Indices | slice, part: "History") -> "History":
        """Overwrite the stations `index` with `part`, in place, and return this history."""
        for values, given in zip(self._arrays(), part._arrays(), strict=True):
            values[..., index] = given
        return self

    def merged(self, other: "History") -> "History":
        """With the cracks of both."""
        deeper = other.height > self.height
        further = np.abs(other.moment) > np.abs(self.moment)
        return History(
            level=np.maximum(self.level, other.level),
            height=np.maximum(self.height, other.height),
            spacing=np.where(deeper, other.spacing, self.spacing),
            formed=np.maximum(self.formed, other.formed),
            moment=np.where(further, other.moment, self.moment),
            axial=np.where(further, other.axial, self.axial),
            torque=np.maximum(self.torque, other.torque),
            diagonal=np.maximum(self.diagonal, other.diagonal),
            slab=_envelope(self.slab, other.slab),
        )

    def _arrays(self) -> list[Array]:
        return [getattr(self, field.name) for field in fields(self) if field.name != "slab"]


def _envelope(first: Array | None, second: Array | None) -> Array | None:
    if first is None or second is None:
        return second if first is None else first
    return np.moveaxis(envelope(np.moveaxis(first, 2, 0), np.moveaxis(second, 2, 0)), 0, 2)
