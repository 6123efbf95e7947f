"""The public names, and the types that they hand to users. Griffe reads the source, and imports nothing."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import griffe

ROOT = Path(__file__).parents[1]
PACKAGES = ("stiffness", "frames", "adapters")
API_PAGES = {
    "stiffness.md": ["stiffness"],
    "frames.md": ["frames"],
    "report.md": ["frames.report", "frames.study"],
    "adapters.md": ["adapters.opensees", "adapters.ospgrillage", "adapters.pynite"],
    "plugins.md": ["stiffness.extend", "frames.extend", "frames.testing"],
    "mechanics.md": ["stiffness.mechanics"],
}
"""The public modules, by their page in docs/api."""
MODULES = [module for modules in API_PAGES.values() for module in modules]
INTERNAL = {"Arc", "BlockResponse", "CodeLoad", "Source", "Surface"}
"""Types that a public name holds or returns, but whose own members are not promised."""


@cache
def source() -> griffe.ModulesCollection:
    """Every module of the project, to be indexed by a dotted path."""
    loader = griffe.GriffeLoader(search_paths=[ROOT], allow_inspection=False)
    for package in PACKAGES:
        loader.load(package, try_relative_path=False)
    return loader.modules_collection


def definition(path: str) -> griffe.Object:
    """The class, function or value that a dotted path leads to, through any imports."""
    named = source()[path]
    return named.final_target if named.is_alias else named


def exported(module: str) -> dict[str, griffe.Object]:
    """The definition of each name in a module's `__all__`."""
    return {str(name): definition(f"{module}.{name}") for name in source()[module].exports}


def public_members(owner: griffe.Class) -> list[griffe.Object]:
    """The fields, properties and methods that the body of a class declares for its users."""
    constructor = owner.members.get("__init__")
    constructor_lines = range(constructor.lineno, constructor.endlineno + 1) if constructor else ()
    return [
        member
        for name, member in owner.members.items()
        if not name.startswith("_") and member.lineno not in constructor_lines
    ]


def parameters(function: griffe.Function | griffe.Class) -> list[griffe.Parameter]:
    """What the caller of a function or of a class passes to it."""
    public = [one for one in function.parameters if not one.name.startswith("_")]
    return [one for one in public if one.name not in ("self", "cls")]


def named_types(annotation: griffe.Expr | str | None) -> Iterator[griffe.Object]:
    """The project's classes and aliases in an annotation, leaving out the metadata of `Annotated`."""
    match annotation:
        case griffe.ExprName(name=name, canonical_path=path):
            if re.match("[A-Z][a-z]", name) and path.partition(".")[0] in PACKAGES:
                yield definition(path)
        case griffe.ExprSubscript(canonical_name="Annotated", slice=arguments):
            yield from named_types(arguments.elements[0])
        case griffe.Expr():
            for part in annotation.iterate(flat=False):
                yield from named_types(part)


@cache
def handed_types() -> dict[str, list[griffe.Object]]:
    """The classes and aliases that public names take or return, but that no public module exports.

    Each is under the first public module whose annotations lead to it, wherever it is defined.
    """
    seen = {public.path for module in MODULES for public in exported(module).values()}
    by_module = {}
    for module in MODULES:
        handed = [one for public in exported(module).values() for one in _unseen_types(public, seen)]
        by_module[module] = sorted(handed, key=lambda one: (not one.is_class, one.name))
    return by_module


def module_sections(page: str) -> list[tuple[str, str]]:
    """An API page in pieces: each module's name with its text, after the introduction, which has no name."""
    pieces = re.split(r"^(?=## `[\w.]+`$)", page, flags=re.M)
    return [("", pieces[0]), *((piece.split("`")[1], piece) for piece in pieces[1:])]


def listed_names(text: str) -> list[str]:
    """The names in the first column of the tables in a piece of an API page."""
    first_cells = re.findall(r"^\| (`.*?) \|", text, re.M)
    return re.findall(r"`(\w+)`", " ".join(first_cells))


def _unseen_types(user: griffe.Object, seen: set[str]) -> Iterator[griffe.Object]:
    """The project's types in an object's annotations, and those in theirs. Each is added to `seen`."""
    for annotation in _annotations(user):
        for used in named_types(annotation):
            if used.path not in seen and used.name not in INTERNAL:
                seen.add(used.path)
                yield used
                yield from _unseen_types(used, seen)


def _annotations(user: griffe.Object) -> list[griffe.Expr | str | None]:
    if user.is_function:
        return [user.returns, *(one.annotation for one in parameters(user))]
    if user.is_class:
        of_members = [one for member in public_members(user) for one in _annotations(member)]
        return [*user.bases, *(one.annotation for one in parameters(user)), *of_members]
    is_type_alias = user.parent.is_module
    return [user.value if is_type_alias else user.annotation]
