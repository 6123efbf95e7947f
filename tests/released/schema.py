"""The JSON Schema of the model file, and the changes to it that would refuse a file which it accepted."""

import json

from typer.testing import CliRunner

from frames.cli import app

_UPPER_LIMITS = ("maximum", "exclusiveMaximum", "maxItems", "maxLength", "maxProperties")
_LOWER_LIMITS = ("minimum", "exclusiveMinimum", "minItems", "minLength", "minProperties")
_UNDERSTOOD = {
    *("type", "enum", "const", "properties", "required", "additionalProperties", "items", "prefixItems"),
    *("title", "description", "default", "examples", "$schema", "$defs"),
    *_UPPER_LIMITS,
    *_LOWER_LIMITS,
}


def current_schema():
    return json.loads(CliRunner().invoke(app, ["schema"], catch_exceptions=False).stdout)


def narrowings(released, current):
    """A line for each place where `current` accepts less than `released`. Definitions may be renamed."""

    def compare(old, new, place):
        new_forms = list(_forms(new, current))
        for old_form in _forms(old, released):
            attempts = [list(compare_forms(old_form, new_form, place)) for new_form in new_forms]
            yield from min(attempts, key=len, default=[f"{place} is gone"])

    def compare_forms(old, new, place):
        yield from (f"{place}: {line}" for line in _narrower_rules(old, new))
        old_others, new_others = (form.get("additionalProperties", True) for form in (old, new))
        old_keys, new_keys = (form.get("properties", {}) for form in (old, new))
        for key in old_keys | new_keys:
            yield from compare(old_keys.get(key, old_others), new_keys.get(key, new_others), f"{place}.{key}")
        if new_others is not True:
            yield from compare(old_others, new_others, f"{place}.*")
        fixed_items = max(len(form.get("prefixItems", ())) for form in (old, new))
        for index in range(min(fixed_items + 1, old.get("maxItems", fixed_items + 1))):
            if _item(new, index) is not True:
                yield from compare(_item(old, index), _item(new, index), f"{place}[{index}]")

    return compare(released, current, "file")


def _forms(schema, root):
    """The plain alternatives of a schema: without references, unions or lists of types."""
    if isinstance(schema, bool):
        yield from [{}] if schema else []
    elif "$ref" in schema:
        yield from _forms(root["$defs"][schema["$ref"].rpartition("/")[2]], root)
    elif "anyOf" in schema:
        for alternative in schema["anyOf"]:
            yield from _forms(alternative, root)
    elif isinstance(schema.get("type"), list):
        yield from (schema | {"type": name} for name in schema["type"])
    else:
        yield schema


def _item(form, index):
    first = form.get("prefixItems", ())
    return first[index] if index < len(first) else form.get("items", True)


def _choices(form):
    return [form["const"]] if "const" in form else form.get("enum")


def _narrower_rules(old, new):
    old_type, new_type = old.get("type"), new.get("type")
    if new_type not in (None, old_type) and (old_type, new_type) != ("integer", "number"):
        yield f"the type {old_type} is gone"
    if _choices(new) is not None:
        for choice in _choices(old) or ["any value"]:
            if choice not in _choices(new):
                yield f"{choice} is gone"
    for key in set(new.get("required", ())) - set(old.get("required", ())):
        yield f"{key} is now required"
    for limits, sign in ((_UPPER_LIMITS, 1), (_LOWER_LIMITS, -1)):
        for limit in limits:
            if limit in new and (limit not in old or sign * new[limit] < sign * old[limit]):
                yield f"{limit} is now {new[limit]}"
    for keyword in new.keys() - _UNDERSTOOD:
        if new[keyword] != old.get(keyword):
            yield f"{keyword} has changed"
