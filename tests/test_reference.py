"""The API reference lists every public name, and gives every public value its meaning and its unit."""

import re
from importlib import import_module
from textwrap import dedent

import griffe
import pytest

from manual.public_names import (
    API_PAGES,
    MODULES,
    ROOT,
    exported,
    handed_types,
    listed_names,
    module_sections,
    named_types,
    parameters,
    public_members,
)
from manual.signatures import PlainDefaults

NUMERIC = re.compile(r"\b(float|Array|ArrayLike|Diagram|Place|Point|Range|Ring|Outline)\b")
UNIT = re.compile(r"\b(m[234]?|N|Pa|rad|radians|days|per cent|SI)\b|, [Ks]\.|J/mol|Seconds")
PURE_NUMBER = re.compile(
    r"\b(ratio|factor|coefficient|share|fraction|multiple|strain|utilisation|relative|divided by|0 to 1)s?\b",
    re.I,
)


def read_docstring(documented):
    """The prose with what is returned, and the meaning of each name under Args or Attributes."""
    options = {"returns_multiple_items": False, "returns_named_value": False, "warnings": False}
    prose, meanings = [], {}
    for section in documented.docstring.parse("google", **options) if documented.docstring else ():
        if section.kind.value == "text":
            prose.append(section.value)
        elif section.kind.value == "returns":
            prose += [returned.description for returned in section.value]
        elif section.kind.value in ("parameters", "attributes"):
            meanings |= {item.name.lstrip("*"): item.description for item in section.value}
    return " ".join(prose), meanings


def values(documented, name):
    """The name, annotation and meaning of an object's result, parameters, fields, properties and methods."""
    prose, meanings = read_docstring(documented)
    yield name, documented.returns if documented.is_function else None, prose
    if documented.is_attribute:
        return
    members = public_members(documented) if documented.is_class else []
    fields = {member.name for member in members if member.is_attribute}
    for parameter in parameters(documented):
        if parameter.name not in fields:
            yield f"{name}.{parameter.name}", parameter.annotation, meanings.get(parameter.name, "")
    for member in members:
        if member.is_attribute:
            meaning = member.docstring.value if member.docstring else meanings.get(member.name, "")
            yield f"{name}.{member.name}", member.annotation, meaning
        else:
            yield from values(member, f"{name}.{member.name}")


def is_numeric(annotation):
    """Whether an annotation names a number, itself or through an alias of `Annotated[float, ...]`."""
    if NUMERIC.search(str(annotation)):
        return True
    aliased = [one.value for one in named_types(annotation) if one.is_attribute]
    return any(str(value).startswith("Annotated[") and is_numeric(value) for value in aliased)


def gaps(documented):
    """What a docstring leaves unsaid. A number needs a unit, or a word that shows it to have none."""
    for name, annotation, text in values(documented, documented.name):
        meaning = " ".join(text.split())
        if not meaning:
            yield f"{name}: no meaning"
        elif is_numeric(annotation) and not (UNIT.search(meaning) or PURE_NUMBER.search(meaning)):
            yield f"{name}: no unit"


def sample_module(code):
    extensions = griffe.load_extensions(PlainDefaults)
    files = {"__init__.py": dedent(code)}
    with griffe.temporary_visited_package("sample", files, extensions=extensions) as module:
        return module


@pytest.mark.parametrize("page", API_PAGES)
def test_a_page_lists_each_public_name_once(page):
    _, *sections = module_sections((ROOT / "docs" / "api" / page).read_text(encoding="utf-8"))
    listed = [(module, sorted(listed_names(text))) for module, text in sections]
    assert listed == [(module, sorted(exported(module))) for module in API_PAGES[page]]


def test_there_is_no_other_api_page():
    assert sorted(page.name for page in (ROOT / "docs" / "api").glob("*.md")) == sorted(API_PAGES)


@pytest.mark.parametrize("module", MODULES)
def test_every_value_has_its_meaning_and_unit(module):
    documented = [*exported(module).values(), *handed_types()[module]]
    assert [gap for one in documented for gap in gaps(one)] == []


def test_types_that_are_not_exported_are_found_through_annotations():
    names = {one.name for one in handed_types()["frames"]}
    assert names >= {"Displacement", "Reaction", "Bound", "GirderShare", "Variant", "PlanMember", "Point"}
    assert not names & {"Result", "Section", "Surface"}


def test_a_gap_in_a_function_is_found():
    sample = sample_module('''
        def f(a: float, b: Array, c: float) -> float:
            """The area.

            Args:
                b: Its height.
                c: Height, m.
            """
    ''')
    assert list(gaps(sample["f"])) == ["f: no unit", "f.a: no meaning", "f.b: no unit"]


def test_a_gap_in_a_class_is_found():
    sample = sample_module('''
        from dataclasses import dataclass

        @dataclass
        class Beam:
            """A beam.

            Attributes:
                depth: Overall.
                span: Between the supports, m.
            """

            depth: float
            span: float
            label: str

            @property
            def weight(self) -> float:
                """The weight."""

            def cut(self, x: float) -> None:
                """Cut the beam."""
    ''')
    assert list(gaps(sample["Beam"])) == [
        "Beam.depth: no unit",
        "Beam.label: no meaning",
        "Beam.weight: no unit",
        "Beam.cut.x: no meaning",
    ]


def test_a_signature_is_read_as_it_was_written():
    bar_row = exported("stiffness")["bar_row"]
    names = [one.name for one in parameters(bar_row)]
    assert names == ["shape", "face", "count", "diameter", "offset", "spacing", "area"]
    area = bar_row.parameters["area"]
    assert (area.kind.value, str(area.annotation), area.default) == ("keyword-only", "float | None", "None")
    assert "m2, in place of `diameter`" in read_docstring(bar_row)[1]["area"]


def test_a_default_is_shown_as_a_user_would_type_it():
    sample = sample_module("""
        from dataclasses import dataclass, field

        STEEL_MODULUS = 200e9
        PLAIN, RIBBED = range(2)

        @dataclass
        class Steel:
            E: float = STEEL_MODULUS
            density: float = 7850.0
            grades: list[str] = field(default_factory=lambda: ["B500"])
            limits: tuple[float, float] = (0.0, STEEL_MODULUS / 400)
            surface: int = RIBBED
    """)
    shown = [str(one.default) for one in parameters(sample["Steel"])]
    assert shown == ["2e+11", "7850.0", "['B500']", "(0.0, 2e+11 / 400)", "RIBBED"]


def test_the_reference_covers_the_modules_that_are_promised():
    architecture = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    promise = architecture.partition("## What is public")[2].partition("\n## ")[0]
    first_cells = " ".join(re.findall(r"^\| (`.*?) \|", promise, re.M))
    assert sorted(re.findall(r"`(.+?)`", first_cells)) == sorted(MODULES)


@pytest.mark.parametrize("name", [module for module in MODULES if not module.startswith("adapters")])
def test_every_exported_name_can_be_imported(name):
    module = import_module(name)
    assert [one for one in module.__all__ if not hasattr(module, one)] == []
