"""Combinations in the order of their stages, each on what the earlier ones have left."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from graphlib import TopologicalSorter

from frames.analysis.analyser import Analyser, Outcome
from frames.analysis.traffic.run import TrafficOutcome
from frames.elements.stage import Age, Stage
from frames.model.loads import Combination
from frames.results.combination import Failure
from stiffness.inputs.progress import tracked
from stiffness.sections.creep_and_shrinkage import Environment

TrafficRun = Callable[[Outcome | Failure], TrafficOutcome | Failure]


def run_stages(
    analyser: Analyser,
    combinations: Mapping[str, Combination],
    environment: Environment | None,
    set_load: Callable[[str], None],
    traffic: Mapping[str, tuple[str, TrafficRun]] | None = None,
) -> tuple[dict[str, Outcome | Failure], dict[str, TrafficOutcome | Failure]]:
    """The outcome of every combination, and of every traffic, in the order in which they are given.

    Args:
        analyser: Of the structure.
        combinations: By name, already checked. Their `cases` are left to `set_load`.
        environment: For those that have an `age`.
        set_load: Puts the load of the combination of that name on the analyser's system.
        traffic: By name: its permanent combination, and what runs it on that one's outcome.
    """
    traffic = traffic or {}
    earlier = {name: list(combination.earlier.values()) for name, combination in combinations.items()}
    earlier |= {name: [permanent] for name, (permanent, _) in traffic.items()}
    series: dict[str, TrafficOutcome | Failure] = {}
    outcomes: dict[str, Outcome | Failure] = {}
    for name in tracked(TopologicalSorter(earlier).static_order(), "Combinations", len(earlier)):
        if name in traffic:
            permanent, run = traffic[name]
            series[name] = run(outcomes[permanent])
            continue
        stage = _stage(analyser, combinations[name], environment, {**outcomes, **series})
        if isinstance(stage, Failure):
            outcomes[name] = stage
        else:
            set_load(name)
            outcomes[name] = analyser.run(stage)
    return {name: outcomes[name] for name in combinations}, {name: series[name] for name in traffic}


def _stage(
    analyser: Analyser,
    combination: Combination,
    environment: Environment | None,
    outcomes: Mapping[str, Outcome | TrafficOutcome | Failure],
) -> Stage | Failure:
    before: dict[str, Outcome | TrafficOutcome] = {}
    for key, name in combination.earlier.items():
        outcome = outcomes[name]
        if isinstance(outcome, Failure):
            return Failure(f"it comes after {name}, which has no result", 0, ())
        before[key] = outcome

    if isinstance(sustained := before.get("sustained"), Outcome):
        stage = analyser.sustained(sustained)
    elif combination.age is not None:
        stage = Stage(Age(days=combination.age, environment=environment))
    else:
        stage = Stage(Age(combination.creep, combination.shrinkage, combination.multiplier))
    if "after" in before:
        cracks = before["after"].history
        stage = replace(stage, history=cracks if stage.history is None else stage.history.merged(cracks))
    return replace(stage, cases=combination.cases)
