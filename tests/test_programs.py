"""The benchmarks and the validation use private modules, and nothing else would notice a move."""

from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROGRAMS = [
    f"{folder}.{path.stem}"
    for folder in ("benchmarks", "validation")
    for path in sorted((ROOT / folder).glob("[!_]*.py"))
]


@pytest.mark.peers
@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_finds_all_that_it_imports(name):
    assert import_module(name).__name__ == name
