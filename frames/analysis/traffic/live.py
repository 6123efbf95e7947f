"""Solving every position of a load that moves over a live model, with the permanent load."""

from dataclasses import replace

from frames.analysis.analyser import Analyser, Outcome
from frames.analysis.traffic.run import TrafficOutcome
from frames.analysis.traffic.widening import widened
from frames.checks.member_notices import member_notices, uplift_notices
from frames.results.combination import Failure
from frames.results.state import arrays
from frames.results.traffic import Position, TrafficResult
from frames.solvers.live import LiveLayout, LiveSession
from stiffness.inputs.notice_log import NoticeLog
from stiffness.inputs.progress import tracked


def run_live_traffic(
    name: str,
    layout: LiveLayout,
    session: LiveSession,
    analyser: Analyser,
    alone: Outcome | Failure,
) -> TrafficOutcome | Failure:
    """Each position finds the cracks of the permanent load, whose outcome is `alone`, and no others."""
    traffic = layout.traffic[name]
    if isinstance(alone, Failure):
        return Failure(f"it acts with {traffic.permanent}, which has no result", 0, ())
    permanent, stage = layout.combinations[traffic.permanent].cases, analyser.sustained(alone)

    worst_position, worst = 0, alone.result
    positions = [Position("permanent load alone", None, worst.solves, worst.imbalance)]
    cracked, uncracked = widened(None, worst, 0), widened(None, worst.uncracked, 0)
    log = NoticeLog()
    pulls: dict[str, float] = {}
    history = alone.history
    steps = zip(traffic.labels, traffic.x, traffic.factors, strict=True)
    for number, (label, x, factors) in enumerate(tracked(steps, name, len(traffic.x)), 1):
        session.set_load({**permanent, **factors})
        outcome = analyser.run(stage)
        if isinstance(outcome, Failure):
            return replace(outcome, reason=f"at position {number} ({label}): {outcome.reason}")
        state = outcome.result
        positions.append(Position(label, x, state.solves, state.imbalance))
        cracked, uncracked = widened(cracked, state, number), widened(uncracked, state.uncracked, number)
        if arrays(state).stations.moment.max() > (1 + 1e-9) * arrays(worst).stations.moment.max():
            worst_position, worst = number, state
        history = history.merged(outcome.history)
        log.extend(outcome.notices)
        for support, force in outcome.pulls.items():
            pulls[support] = max(force, pulls.get(support, force))
    result = TrafficResult(
        permanent=traffic.permanent,
        memory=False,
        positions=tuple(positions),
        cracked=cracked,
        uncracked=uncracked,
        distribution=(),
        worst_position=worst_position,
        worst=worst,
    )
    notices = member_notices(log, layout.element_names, name) + uplift_notices(pulls, name)
    return TrafficOutcome(result, notices, history)
