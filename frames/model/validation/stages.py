"""The ages of combinations, and the order in which they follow each other."""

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
"""Each excludes those below it, and `creep` and `shrinkage`."""


def given_keys(combination: Combination) -> list[str]:
    """Those of `STAGE_KEYS` that do not have their default."""
    values = {key: getattr(combination, key) for key in STAGE_KEYS}
    unset = {
        key for key in ("creep", "shrinkage", "multiplier") if is_finite(values[key]) and not values[key]
    }
    return [key for key, value in values.items() if value is not None and key not in unset]


def check_stages(model: Model, problems: Problems) -> None:
    sound = {name: one for name, one in model.combinations.items() if isinstance(one, Combination)}
    traffic = model.traffic if isinstance(model.traffic, Mapping) else {}
    permanent = {name: getattr(one, "permanent", "") for name, one in traffic.items()}
    before = len(problems.errors)
    if not isinstance(model.environment, Environment | None):
        problems.add(wrong_type(model.environment, "an Environment"), "environment")
    for name, combination in sound.items():
        place = key_path("combinations", name)
        problems.extend(rule_errors(combination), place)
        for key, earlier in combination.earlier.items():
            if key != "after" or not (isinstance(earlier, str) and earlier in permanent):
                problems.extend(check_name(earlier, model.combinations, "combination", key), place)
        problems.extend(_contradictions(combination), place)
    problems.extend(_cycles(sound, permanent), "combinations")

    all_read = len(sound) == len(model.combinations) and isinstance(model.environment, Environment | None)
    if len(problems.errors) > before or not all_read:
        return
    problems.extend(_check_ages(sound, permanent, model.environment), "combinations")
    aged = any(one.age is not None for one in sound.values())
    if model.environment is not None and not aged:
        cause = (
            "no combination has an `age`, so it causes no creep or shrinkage; give one, such as age = 18250"
        )
        problems.warn(notice_of("unused-environment", cause), "environment")


def _contradictions(combination: Combination) -> Errors:
    given = given_keys(combination)
    ranked = [key for key in (*_EXCLUSIVE, "creep", "shrinkage") if key in given]
    if ranked and ranked[0] in _EXCLUSIVE:
        for key in ranked[1:]:
            cause = _EXCLUSIVE[ranked[0]].format(key=f"`{key}`")
            yield InputError(f"cannot go with `{ranked[0]}`: {cause}", key)


def _earlier(combinations: Mapping[str, Combination], permanent: Mapping[str, str]) -> dict[str, list[str]]:
    """A traffic follows its `permanent` combination."""
    return {name: [combination] for name, combination in permanent.items()} | {
        name: [earlier for earlier in one.earlier.values() if isinstance(earlier, str)]
        for name, one in combinations.items()
    }


def _cycles(combinations: Mapping[str, Combination], permanent: Mapping[str, str]) -> Errors:
    earlier = _earlier(combinations, permanent)
    while True:
        try:
            TopologicalSorter(earlier).prepare()
            return
        except CycleError as error:
            chain = error.args[1][::-1]
        if not any(name in combinations for name in chain):
            return
        while chain[0] not in combinations:
            chain = [*chain[1:], chain[1]]
        first = chain[0]
        key = "after" if combinations[first].after == chain[1] else "sustained"
        circle = " after ".join([*chain[:-1][:10], first])
        yield InputError(f"the stages run in a circle ({circle}); one must come first", key_path(first, key))
        earlier |= {name: [] for name in chain}


def _check_ages(
    combinations: Mapping[str, Combination], permanent: Mapping[str, str], environment: Environment | None
) -> Errors:
    """No stage is younger than the first load, or than a stage that it follows."""
    loaded_at = (environment or Environment()).loaded_at
    earlier = _earlier(combinations, permanent)
    oldest: dict[str, tuple[float, str]] = {}
    for name in TopologicalSorter(earlier).static_order():
        if name not in earlier:
            continue
        reached, by = max((oldest[one] for one in earlier[name] if one in oldest), default=(0.0, ""))
        age = combinations[name].age if name in combinations else None
        oldest[name] = (reached, by) if age is None else (age, name)
        if age is not None and age < loaded_at:
            cause = (
                f"{age:g} days is before the first load, at {loaded_at:g} days; ages count from casting, "
                "so raise it or lower environment.loaded_at"
            )
            yield InputError(cause, key_path(name, "age"))
        elif age is not None and age < reached:
            cause = f"{age:g} days is less than the {reached:g} of {by}, which comes before it"
            yield InputError(cause, key_path(name, "age"))
