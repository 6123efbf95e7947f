"""Griffe extensions that show each signature as a user would type it."""

from contextlib import suppress

import griffe


class PlainDefaults(griffe.Extension):
    """Shows a constant's value in place of its name, which a user cannot look up, and 2e+11 as such."""

    def on_function(self, *, func: griffe.Function, **_) -> None:
        _simplify_defaults(func)

    def on_class(self, *, cls: griffe.Class, **_) -> None:
        _simplify_defaults(cls)


class HiddenConstructors(griffe.Extension):
    """Hides a constructor that takes private values: users are handed such a class, and never call it."""

    def on_class(self, *, cls: griffe.Class, **_) -> None:
        if "__init__" in cls.members and any(one.name.startswith("_") for one in cls.parameters):
            cls.del_member("__init__")


def _simplify_defaults(owner: griffe.Function | griffe.Class) -> None:
    for parameter in owner.parameters:
        parameter.default = _plain(parameter.default, owner)


def _plain(default: griffe.Expr | str | None, owner: griffe.Object) -> griffe.Expr | str | None:
    match default:
        case griffe.ExprName(name=name) if name.isupper():
            # Griffe knows no value for another package's constant, or for one unpacked from a sequence.
            with suppress(KeyError, griffe.AliasResolutionError):
                return _plain(owner.modules_collection[default.canonical_path].value, owner)
        case griffe.ExprTuple(elements=elements):
            return griffe.ExprTuple([_plain(element, owner) for element in elements])
        case griffe.ExprBinOp(left=left, operator=operator, right=right):
            return griffe.ExprBinOp(_plain(left, owner), operator, _plain(right, owner))
        case griffe.ExprCall(function=griffe.ExprLambda(body=body)):  # a field's default_factory
            return _plain(body, owner)
        case str() if default.endswith("000.0"):
            short = f"{float(default):g}"
            return short if float(short) == float(default) else default
    return default
