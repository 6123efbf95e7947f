"""Puts the docstrings of the names on an API page below the table that lists them."""

import re

from manual.public_names import definition, handed_types, listed_names, module_sections


def with_docstrings(markdown: str) -> str:
    """The page with the directives of mkdocstrings. They are not in its file, where GitHub shows them raw."""
    (_, introduction), *sections = module_sections(markdown)
    return introduction + "".join(_module_section(module, text) for module, text in sections)


def _module_section(module: str, text: str) -> str:
    blocks = []
    for subject in re.split(r"^(?=### )", text, flags=re.M):
        level = 4 if subject.startswith("### ") else 3
        blocks.append(_with_links(module, subject))
        blocks += [_directive(f"{module}.{name}", level) for name in listed_names(subject)]
    if handed := handed_types()[module]:
        blocks.append(f"### Other types in `{module}`")
        blocks.append("The names above take or return these, and there is no need to import them.")
        blocks += [_directive(one.path, level=4) for one in handed]
    return "\n\n".join(blocks) + "\n\n"


def _with_links(module: str, text: str) -> str:
    """The text, with each name in the first column of a table as a link to its docstring."""

    def link_names(cell: re.Match[str]) -> str:
        return re.sub(r"`(\w+)`", rf"[`\1`](#{module}.\1)", cell[0])

    return re.sub(r"^\| `.*? \|", link_names, text, flags=re.M)


def _directive(path: str, level: int) -> str:
    options = [f"heading_level: {level}"]
    documented = definition(path)
    if documented.is_attribute and not documented.name[0].isupper():
        # A type alias is shown with what it stands for. How any other value is made is private.
        options.append("show_attribute_values: false")
    return "\n      ".join([f"::: {path}\n    options:", *options])
