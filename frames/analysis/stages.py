"""Running the combinations in order, each with the cracks and creep that the earlier ones have left."""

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
"""A function that runs one traffic, given the outcome of its permanent combination."""


def run_stages(
    analyser: Analyser,
    combinations: Mapping[str, Combination],
    environment: Environment | None,
    set_load: Callable[[str], None],
    traffic: Mapping[str, tuple[str, TrafficRun]] | None = None,
) -> tuple[dict[str, Outcome | Failure], dict[str, TrafficOutcome | Failure]]:
    """The outcome of every combination, and of every traffic, in the order in which they are given.

    Args:
        analyser: The structure's analyser.
        combinations: The combinations by name, already checked. Their `cases` are left to `set_load`.
        environment: The environment of the combinations that have an `age`.
        set_load: Puts the load of the combination of that name on the analyser's system.
        traffic: For each traffic's name, its permanent combination and the function that runs it.
    """
    traffic = traffic or {}
    earlier = {name: list(combination.earlier.values()) for name, combination in combinations.items()}
    earlier |= {name: [permanent] for name, (permanent, _) in traffic.items()}
    traffic_outcomes: dict[str, TrafficOutcome | Failure] = {}
    outcomes: dict[str, Outcome | Failure] = {}
    for name in tracked(TopologicalSorter(earlier).static_order(), "Combinations", len(earlier)):
        if name in traffic:
            permanent, run = traffic[name]
            traffic_outcomes[name] = run(outcomes[permanent])
            continue
        stage = stage_of(analyser, combinations[name], environment, {**outcomes, **traffic_outcomes})
        if isinstance(stage, Failure):
            outcomes[name] = stage
        else:
            set_load(name)
            outcomes[name] = analyser.run(stage)
    in_given_order = {name: outcomes[name] for name in combinations}
    return in_given_order, {name: traffic_outcomes[name] for name in traffic}


def stage_of(
    analyser: Analyser,
    combination: Combination,
    environment: Environment | None,
    outcomes: Mapping[str, Outcome | TrafficOutcome | Failure],
) -> Stage | Failure:
    """The stage of a combination, from the `outcomes` that its keys `sustained` and `after` name."""
    earlier: dict[str, Outcome | TrafficOutcome] = {}
    for key, name in combination.earlier.items():
        outcome = outcomes[name]
        if isinstance(outcome, Failure):
            return Failure(f"it comes after {name}, which has no result", 0, ())
        earlier[key] = outcome

    if isinstance(sustained := earlier.get("sustained"), Outcome):
        stage = analyser.sustained(sustained)
    elif combination.age is not None:
        stage = Stage(Age(days=combination.age, environment=environment))
    else:
        stage = Stage(Age(combination.creep, combination.shrinkage, combination.multiplier))
    if "after" in earlier:
        cracks = earlier["after"].history
        history = cracks if stage.history is None else stage.history.merged(cracks)
        stage = replace(stage, history=history)
    return replace(stage, cases=combination.cases)
