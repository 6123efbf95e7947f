"""Assembling one `Result` from the outcomes of the combinations and of the traffic."""

from dataclasses import replace

from frames.analysis.analyser import Analyser, Outcome
from frames.analysis.traffic.run import TrafficOutcome
from frames.checks.notice_places import in_combination, member_notices, uplift_notices
from frames.results.combination import Failure
from frames.results.result import Plan, Result, with_notices
from stiffness.inputs.notices import Notice, notice_of
from stiffness.providers.registry import described


def assemble(
    solver: str, analyser: Analyser, outcomes: dict[str, Outcome | Failure], plan: Plan, notices: list[Notice]
) -> Result:
    """The result of the combinations' `outcomes`, with their notices after the given `notices`."""
    solved = {name: outcome for name, outcome in outcomes.items() if isinstance(outcome, Outcome)}
    for name, outcome in solved.items():
        notices = notices + member_notices(outcome.notices, tuple(plan.members), name)
        notices += uplift_notices(outcome.pulls, name)
        notices += in_combination(_mixed_code_notices(analyser, outcome), name)
    result = Result(
        solver=solver,
        bending=described(analyser.laws.bending),
        torsion=described(analyser.laws.torsion),
        warnings=(),
        combinations={name: outcome.result for name, outcome in solved.items()},
        failures={name: outcome for name, outcome in outcomes.items() if isinstance(outcome, Failure)},
        plan=plan,
    )
    return with_notices(result, notices)


def _mixed_code_notices(analyser: Analyser, outcome: Outcome) -> list[Notice]:
    """ACI 318's multiplier is meant for its own stiffness, which falls from two thirds of Mcr on."""
    choice = analyser.laws.bending.multiplier_choice()
    if not outcome.result.multiplier or choice is None:
        return []
    text = (
        "ACI 318's `multiplier` acts on EN 1992's short-term stiffness, which near cracking can give a third "
        f"of ACI's deflection; use bending = {choice}, or give an `age` in its place"
    )
    return [notice_of("mixed-codes", text)]


def with_traffic(result: Result, outcomes: dict[str, TrafficOutcome | Failure]) -> Result:
    """The `result` with each traffic's envelopes and notices, or its failure, added."""
    traffic, failures, notices = {}, dict(result.failures), list(result.notices)
    for name, outcome in outcomes.items():
        if isinstance(outcome, Failure):
            failures[name] = outcome
        else:
            traffic[name] = outcome.result
            notices += outcome.notices
    return with_notices(replace(result, traffic=traffic, failures=failures), notices)
