"""Checking the ages of combinations, and the order in which they follow each other."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

from frames.model.loads import Combination
from frames.model.model import Model
from frames.model.validation.values import Errors, check_name
from stiffness.inputs.declarations import rule_errors
from stiffness.inputs.errors import InputError, Problems, is_finite, key_path
from stiffness.inputs.notices import notice_of
from stiffness.inputs.validation import wrong_type
from stiffness.sections.creep_and_shrinkage import Environment

STAGE_KEYS = ("creep", "shrinkage", "multiplier", "age", "after", "sustained")
_EXCLUSIVE = {
    "sustained": "what this load adds is short-term, so give {key} to the combination that it stands on",
    "age": "the age sets creep and shrinkage by EN 1992, so give either it or {key}",
    "multiplier": "the multiplier stands for both creep and shrinkage, so give either it or {key}",
}
"""Each of these keys excludes the keys below it, and also `creep` and `shrinkage`."""
_MOST_STAGES_NAMED = 10


def given_keys(combination: Combination) -> list[str]:
    """The keys among `STAGE_KEYS` to which a combination gives a value other than the default."""
    values = {key: getattr(combination, key) for key in STAGE_KEYS}
    unset = {
        key for key in ("creep", "shrinkage", "multiplier") if is_finite(values[key]) and not values[key]
    }
    return [key for key, value in values.items() if value is not None and key not in unset]


def check_stages(model: Model, problems: Problems) -> None:
    sound = {name: entry for name, entry in model.combinations.items() if isinstance(entry, Combination)}
    traffic = model.traffic if isinstance(model.traffic, Mapping) else {}
    permanent = {name: getattr(entry, "permanent", "") for name, entry in traffic.items()}
    errors_before = len(problems.errors)
    if not isinstance(model.environment, Environment | None):
        problems.add(wrong_type(model.environment, "an Environment"), "environment")
    for name, combination in sound.items():
        place = key_path("combinations", name)
        problems.extend(rule_errors(combination), place)
        for key, earlier in combination.earlier.items():
            follows_traffic = key == "after" and isinstance(earlier, str) and earlier in permanent
            if not follows_traffic:
                problems.extend(check_name(earlier, model.combinations, "combination", key), place)
        problems.extend(_contradictions(combination), place)
    problems.extend(_cycles(sound, permanent), "combinations")

    all_read = len(sound) == len(model.combinations) and isinstance(model.environment, Environment | None)
    if len(problems.errors) > errors_before or not all_read:
        return
    problems.extend(_check_ages(sound, permanent, model.environment), "combinations")
    aged = any(combination.age is not None for combination in sound.values())
    if model.environment is not None and not aged:
        cause = (
            "no combination has an `age`, so it causes no creep or shrinkage; give one, such as age = 18250"
        )
        problems.warn(notice_of("unused-environment", cause), "environment")


def _contradictions(combination: Combination) -> Errors:
    """An error for each key that another of the combination's keys excludes."""
    given = given_keys(combination)
    ranked = [key for key in (*_EXCLUSIVE, "creep", "shrinkage") if key in given]
    if ranked and ranked[0] in _EXCLUSIVE:
        for key in ranked[1:]:
            cause = _EXCLUSIVE[ranked[0]].format(key=f"`{key}`")
            yield InputError(f"cannot go with `{ranked[0]}`: {cause}", key)


def _earlier(combinations: Mapping[str, Combination], permanent: Mapping[str, str]) -> dict[str, list[str]]:
    """The stages that each combination and each traffic follows, by name.

    A traffic follows its `permanent` combination. If that names anything else, such as a traffic, it follows
    nothing here: planning its route refuses the name. So every cycle passes through a combination.
    """
    stages = {name: [followed] if followed in combinations else [] for name, followed in permanent.items()}
    for name, combination in combinations.items():
        stages[name] = [followed for followed in combination.earlier.values() if isinstance(followed, str)]
    return stages


def _cycles(combinations: Mapping[str, Combination], permanent: Mapping[str, str]) -> Errors:
    """An error for each circle of stages, at the key of a combination in it."""
    earlier = _earlier(combinations, permanent)
    while chain := _first_cycle(earlier):
        while chain[0] not in combinations:
            chain = [*chain[1:], chain[1]]
        first = chain[0]
        key = "after" if combinations[first].after == chain[1] else "sustained"
        circle = " after ".join([*chain[:-1][:_MOST_STAGES_NAMED], first])
        yield InputError(f"the stages run in a circle ({circle}); one must come first", key_path(first, key))
        earlier |= {name: [] for name in chain}


def _first_cycle(earlier: Mapping[str, list[str]]) -> list[str]:
    """Stages of which each follows the next, with the first one again at the end; empty if there are none."""
    try:
        TopologicalSorter(earlier).prepare()
    except CycleError as error:
        return list(reversed(error.args[1]))
    return []


def _check_ages(
    combinations: Mapping[str, Combination], permanent: Mapping[str, str], environment: Environment | None
) -> Errors:
    """Check that no stage is younger than the first load, or than a stage that it follows."""
    loaded_at = (environment or Environment()).loaded_at
    earlier = _earlier(combinations, permanent)
    # For each stage: the age that the concrete has reached, and the combination that set it.
    age_after: dict[str, tuple[float, str]] = {}
    for name in TopologicalSorter(earlier).static_order():
        if name not in earlier:
            continue
        ages_before = [age_after[stage] for stage in earlier[name] if stage in age_after]
        reached, set_by = max(ages_before, default=(0.0, ""))
        age = combinations[name].age if name in combinations else None
        age_after[name] = (reached, set_by) if age is None else (age, name)
        if age is not None and age < loaded_at:
            cause = (
                f"{age:g} days is before the first load, at {loaded_at:g} days; ages count from casting, "
                "so raise it or lower environment.loaded_at"
            )
            yield InputError(cause, key_path(name, "age"))
        elif age is not None and age < reached:
            cause = f"{age:g} days is less than the {reached:g} of {set_by}, which comes before it"
            yield InputError(cause, key_path(name, "age"))
