"""The deflection of each span from its own supports (EN 1992-1-1, 7.4.1), for its check and the report."""

from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np

from frames.checks.measurement import LeftOut, Measurement, station_bounds
from frames.checks.spans.deflection_datum import SpanStations
from frames.results.checks import Measured
from frames.results.result import Result
from frames.results.span import Span
from frames.results.state import arrays
from stiffness.inputs.arrays import Array


class Deflection(Measurement):
    """The check of deflection, upwards or downwards."""

    names_station = False

    def measure(self) -> Iterator[tuple[str, Measured]]:
        check = self.check
        for span, values in span_deflections(
            self.result, self.stations, self.spans, self.combination, check.since
        ):
            yield span.name, self.worst_station(span.members, values, check.allowed(span.length))

    def left_out(self, asked: Sequence[str], measured: Collection[str]) -> LeftOut:
        checked = {member for span in measured for member in self.result.spans[span].members}
        cause = "no support was found to measure from"
        if self.combination not in self.result.combinations:
            cause = "traffic is checked only in spans on bearings; choose those with `on`"
        return LeftOut([member for member in asked if member not in checked], cause)


def span_deflections(
    result: Result, stations: SpanStations, spans: Iterable[Span], name: str, since: str | None = None
) -> Iterator[tuple[Span, Array]]:
    """Yield each span that can be measured, with the magnitude of its deflection at its stations, m.

    Args:
        result: A result from a run, or a stored one.
        stations: Where the spans are among the result's stations.
        spans: The spans to measure.
        name: The name of a combination or a traffic.
        since: The name of an earlier combination, whose deflection is taken off.
    """
    is_envelope = name not in result.combinations
    lowest, highest = station_bounds(result, name, "uz")
    if since is not None:
        earlier = arrays(result.combinations[since]).stations.uz
        lowest, highest = lowest - earlier, highest - earlier
    for span in spans:
        # An envelope does not say where a carrying beam is when the span on it is lowest.
        if is_envelope and not span.on_supports:
            continue
        in_span = stations.of(span.members)
        sag = stations.datums(span, highest) - lowest[in_span]
        rise = highest[in_span] - stations.datums(span, lowest) if is_envelope else -sag
        yield span, np.maximum(sag, rise).max(axis=0)
