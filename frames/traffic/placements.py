"""Where a load model stands for each of many effects."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from frames.model.load_groups import LoadGroup
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.message_units import message_units


@dataclass(frozen=True, eq=False)
class Placements:
    """Every array has a row for each placement. Any further axes are of lanes, and then of axles."""

    group: Indices
    """Among the load groups; -1 where all traffic would relieve."""
    presence: Array
    """The factor on the lanes' loads."""
    kind: Indices
    """Among the group's `lanes`; -1 for no lane."""
    lane_y: Array
    """The lane's centre."""
    y: Array
    """The centre of its load."""
    train: Indices
    """Among the group's `trains`; -1 for no vehicle."""
    x: Array
    force: Array
    """Of the axle, N; 0 if it is left out."""

    @classmethod
    def empty(cls, count: int, lanes: int, axles: int) -> "Placements":
        kind, train = np.full((2, count, lanes), -1)
        lane_y, y = np.zeros((2, count, lanes))
        x, force = np.zeros((2, count, lanes, axles))
        return cls(np.full(count, -1), np.ones(count), kind, lane_y, y, train, x, force)

    @classmethod
    def joined(cls, parts: Sequence["Placements"]) -> "Placements":
        return cls(
            *(np.concatenate(column) for column in zip(*(part._arrays() for part in parts), strict=True))
        )

    def __len__(self) -> int:
        return len(self.group)

    def part(self, index: Indices | Mask) -> "Placements":
        """A copy of some."""
        return Placements(*(values[index] for values in self._arrays()))

    def put(self, index: Indices | Mask, others: "Placements") -> None:
        """Overwrite those at `index`."""
        for values, given in zip(self._arrays(), others._arrays(), strict=True):
            values[index] = given

    def wheels(self, groups: Sequence[LoadGroup]) -> tuple[Indices, Array, Array]:
        """Every wheel's lane, counted through all the placements; its (x, y); and its force."""
        row, lane, axle = np.nonzero(self.force)
        half_track = np.array([group.track / 2 for group in groups])[self.group[row]]
        x, y = self.x[row, lane, axle], self.y[row, lane]
        points = np.column_stack([np.tile(x, 2), np.concatenate([y - half_track, y + half_track])])
        vehicle = row * self.y.shape[1] + lane
        return np.tile(vehicle, 2), points, np.tile(self.force[row, lane, axle] / 2, 2)

    def distinct(self) -> tuple["Placements", Indices]:
        """Those whose lanes and vehicles differ, and each one's place among them."""
        loaded = self.force != 0
        parts = (self.group, self.kind, self.train, self.y.round(4), self.x.round(4) * loaded, loaded)
        keys = np.column_stack([values.reshape(len(self), -1) for values in parts]) + 0.0
        as_bytes = np.ascontiguousarray(keys).view(f"V{keys[0].nbytes}").ravel()
        _, first, inverse = np.unique(as_bytes, return_index=True, return_inverse=True)
        return self.part(first), inverse

    def described(self, groups: Sequence[LoadGroup]) -> Iterator[tuple[str, float | None]]:
        """Each one in words, in the units of messages, and the x of its first lane's leading axle, m."""
        units = message_units()
        size, unit = units.si(length=1), units.length
        shown_y, shown_x = (((values / size).round(3) + 0.0).tolist() for values in (self.y, self.x))
        kinds, trains, forces = self.kind.tolist(), self.train.tolist(), self.force.tolist()
        for row, number in enumerate(self.group.tolist()):
            group, texts, leading = groups[number], [], None
            for kind, lane in sorted((kind, -lane) for lane, kind in enumerate(kinds[row]) if kind >= 0):
                text = f"{group.lanes[kind].name} at y = {shown_y[row][-lane]:g} {unit}"
                if trains[row][-lane] >= 0:
                    train = group.trains[trains[row][-lane]]
                    axles = zip(shown_x[row][-lane], forces[row][-lane], strict=True)
                    text += (
                        f", {train.name} on x = {', '.join(f'{x:g}' for x, force in axles if force)} {unit}"
                    )
                    leading = float(self.x[row, -lane, train.leading]) if leading is None else leading
                texts.append(text)
            yield "; ".join(texts) or "pressures alone", leading

    def _arrays(self) -> list[Any]:
        return [getattr(self, field.name) for field in fields(self)]
