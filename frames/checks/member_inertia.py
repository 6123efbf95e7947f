"""Finding the spans that pass with ACI 318's Ie at each station, but would fail with one Ie for the span.

ACI 318-19, 24.2.3.7, permits the Ie of mid-span, or of a cantilever's root, for a whole prismatic member.
That is the usual calculation, and in a simple span it gives the larger deflection.
"""

from collections.abc import Iterator

import numpy as np

from frames.checks.measurement import Measurement
from frames.results.checks import CheckResult
from frames.results.combination import CombinationResult
from frames.results.span import Span
from frames.results.state import State, arrays
from stiffness.inputs.arrays import Array
from stiffness.inputs.notices import Notice, notice_of

_ACI_LAWS = ("aci318", "branson")
_ONE_WAY_SHARE = 0.9
"""A panel spans one way if this share of its bending energy is in one direction."""


def member_inertia_notices(measurement: Measurement, measured: CheckResult) -> Iterator[Notice]:
    """A notice if a deflection check passes only because Ie is applied station by station."""
    is_aci = any(law in measurement.result.bending for law in _ACI_LAWS)
    if not (is_aci and measured.kind == "deflection" and measured.passed):
        return
    utilisations = {
        span.name: _deflection_with_one_inertia(measurement, span) / measured.spans[span.name].limit
        for span in (*measurement.spans, *measurement.reading.alternatives)
        if span.name in measured.spans and _spans_one_way(measurement, span)
    }
    worst = max(utilisations, key=utilisations.__getitem__, default=None)
    if worst is not None and utilisations[worst] > 1:
        text = (
            "it passes with ACI 318's Ie at each station, but the Ie of its critical section alone "
            f"(24.2.3.7) gives a utilisation of about {utilisations[worst]:.2f}; stiffen it, or judge which "
            "calculation you rely on"
        )
        yield notice_of("member-inertia", text, place=worst)


def _deflection_with_one_inertia(measurement: Measurement, span: Span) -> float:
    """The magnitude of the check's deflection if the whole span had the EI of its critical section, m."""
    sag = _scaled_elastic_sag(measurement, span, measurement.state)
    if (since := measurement.check.since) is not None:
        sag = sag - _scaled_elastic_sag(measurement, span, measurement.result.combinations[since])
    return float(np.abs(sag).max())


def _scaled_elastic_sag(measurement: Measurement, span: Span, state: State) -> Array:
    """The uncracked sag at a span's stations, divided by the EI ratio of its critical section, m."""
    assert isinstance(state, CombinationResult)
    cracked, uncracked = arrays(state).stations, arrays(state.uncracked).stations
    in_span = measurement.stations.of(span.members)
    curvature = cracked.moment[in_span] / uncracked.EI[in_span]
    critical = in_span[curvature.argmin() if span.kind == "cantilever" else curvature.argmax()]
    elastic_sag = measurement.stations.datums(span, uncracked.uz) - uncracked.uz[in_span]
    return np.asarray(elastic_sag * uncracked.EI[critical] / cracked.EI[critical])


def _spans_one_way(measurement: Measurement, span: Span) -> bool:
    """Whether a span is a line, or a panel that has nearly all of its bending energy in one direction."""
    if not span.outline:
        return True
    plan = measurement.result.plan
    by_direction = np.zeros((2, 2))
    for name in span.members:
        strip, stations = plan.members[name], measurement.state.members[name].stations
        chord = np.subtract(plan.nodes[strip.end], plan.nodes[strip.start])
        energy = np.mean(stations.moment**2 / stations.EI) * stations.x[-1]
        by_direction += energy * np.outer(chord, chord) / (chord @ chord)
    return bool(np.linalg.eigvalsh(by_direction)[-1] > _ONE_WAY_SHARE * np.trace(by_direction))
