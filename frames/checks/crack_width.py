"""The check of crack width, at every station of a concrete member."""

from collections.abc import Collection, Iterator, Sequence

from frames.checks.measurement import CannotCheck, LeftOut, Measurement
from frames.results.checks import Measured
from frames.results.result import Result


class CrackWidth(Measurement):
    """The check of the widest crack in each span."""

    def measure(self) -> Iterator[tuple[str, Measured]]:
        widths = self.slab_means.mean_at_cracks(self.bounds("crack_width").greatest)
        if not self.solved.run.bending_cracks:
            raise CannotCheck('the bending law has no cracks; use one that has, such as bending = "ec2"')
        for name, members in self.member_groups().items():
            concrete = [member for member in members if not self.framing.is_elastic(member)]
            if concrete:
                yield name, self.worst_station(concrete, widths[self.stations.of(concrete)], self.check.limit)

    def left_out(self, asked: Sequence[str], measured: Collection[str]) -> LeftOut:
        elastic = [member for member in asked if self.framing.is_elastic(member)]
        return LeftOut(elastic, "an elastic section has no cracks")


def bending_law_cracks(result: Result) -> bool:
    """Whether the run's bending law lets sections crack. If not, its crack widths are no evidence."""
    return result.bending != "uncracked"
