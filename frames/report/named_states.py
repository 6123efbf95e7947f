"""The states that a result has, under the names of their combinations or traffic."""

from collections.abc import Iterator

from frames.results.combination import CombinationResult
from frames.results.result import Result
from stiffness.inputs.errors import unknown


def states(result: Result) -> Iterator[tuple[str, CombinationResult]]:
    """The name and the state of every combination, and of each traffic at its worst position."""
    yield from result.combinations.items()
    for name, traffic in result.traffic.items():
        yield name, traffic.worst


def state_named(result: Result, name: str | None) -> CombinationResult:
    """The state of a combination or a traffic; the first if `name` is None."""
    known = dict(states(result))
    if name is None and known:
        return next(iter(known.values()))
    if name not in known:
        raise unknown("combination", name, known, "combination")
    return known[name]
