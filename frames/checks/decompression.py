"""The check of decompression: the tension in both faces, wherever a tendon passes through concrete."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from frames.checks.measurement import TIE_DECIMALS, CannotCheck, LeftOut, Measurement
from frames.results.checks import Measured
from frames.results.state import arrays
from stiffness.sections.reinforcement import FACES


class Decompression(Measurement):
    """The check of the tension in prestressed sections, which are taken as uncracked."""

    applies_to_slab = False

    def measure(self) -> Iterator[tuple[str, Measured]]:
        faces = self.solved.face_stresses(self.combination)
        if faces is None or not faces.precompression.any():
            raise CannotCheck(f"no concrete section is prestressed under {self.combination}")
        tension_by_face = faces.tension(*self.bounds("moment"))
        tension, precompression = tension_by_face.max(axis=0), faces.precompression
        limit = self.check.limit
        for name, members in self.member_groups().items():
            stations = self.stations.of(members)
            stations = stations[precompression[stations] > 0]
            if not len(stations):
                continue
            # Stresses are counted from P/A, since the limit itself is usually zero.
            utilisations = (tension[stations] + precompression[stations]) / (limit + precompression[stations])
            worst = stations[np.round(utilisations, TIE_DECIMALS).argmax()]
            measured = Measured(
                value=float(tension[worst]),
                limit=limit,
                member=self.stations.owner(members, worst),
                x=float(self.stations.x[worst]),
                precompression=float(precompression[worst]),
                face=FACES[tension_by_face[:, worst].argmax()],
            )
            yield name, measured

    def left_out(self, asked: Sequence[str], measured: Collection[str]) -> LeftOut:
        data = arrays(self.state)
        assert data.stations.prestress is not None
        largest_prestress = np.maximum.reduceat(data.stations.prestress, data.offsets[:-1])
        with_tendons = set(np.array(data.member_names)[largest_prestress > 0].tolist())
        elastic = [
            member for member in asked if member in with_tendons and self.framing.is_partly_elastic(member)
        ]
        named = [span for span in self.spans if span.name in (self.check.on or ())]
        unstressed = [member for span in named if span.name not in measured for member in span.members]
        if unstressed and not elastic:
            return LeftOut(unstressed, f"no tendon passes there under {self.combination}")
        return LeftOut(elastic, "an elastic section has no faces")
