"""The manual's samples run, its output is real, its links hold, and the wheel has the examples."""

import re
import subprocess
import sys
import zipfile
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import pytest
from typer.testing import CliRunner

from frames.cli.commands import app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
WITH_OUTPUT = [ROOT / "README.md", ROOT / "docs" / "tutorial.md"]


def samples(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


@pytest.mark.parametrize(
    "page",
    [PAGES[0], *(pytest.param(page, marks=pytest.mark.slow) for page in PAGES[1:] if samples(page))],
    ids=lambda page: page.name,
)
def test_samples_run(page, tmp_path):
    """In page order, beside the shipped examples. Those on a peer run only where it is installed."""
    for example in (ROOT / "examples").glob("*.toml"):
        (tmp_path / example.name).write_bytes(example.read_bytes())
    absent = [name for name in ("ospgrillage", "Pynite") if not find_spec(name)]
    blocks = [block for block in samples(page) if not any(name in block for name in absent)]
    (tmp_path / "samples.py").write_text("\n".join(blocks), encoding="utf-8")
    found = subprocess.run(
        [sys.executable, "samples.py"], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert found.returncode == 0, found.stderr
    if page in WITH_OUTPUT:
        assert set(found.stdout.splitlines()) <= set(page.read_text(encoding="utf-8").splitlines())


def transcripts():
    """Each command that is shown with its output. A range and a deck take too long for the quick tests."""
    for page in WITH_OUTPUT:
        text = page.read_text(encoding="utf-8")
        for command, output in re.findall(r"^```text\n\$ crackgrid (.*?)\n(.*?)^```", text, re.S | re.M):
            marks = [pytest.mark.slow] if "--range" in command or "bridge" in command else []
            yield pytest.param(
                command.replace("examples/", ""), output, marks=marks, id=f"{page.stem}: {command}"
            )


@cache
def printed(command):
    arguments = [str(ROOT / "examples" / one) if one.endswith(".toml") else one for one in command.split()]
    found = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert found.exit_code == 0, found.output
    return found.stdout


def rows(output):
    """The words and numbers of each line, without rules and marks of omission."""
    lines = [line.split() for line in output.splitlines() if line.strip(".─ ")]
    return [[float(word) if re.fullmatch(r"-?[\d.]+", word) else word for word in line] for line in lines]


@pytest.mark.parametrize(("command", "shown"), list(transcripts()))
def test_a_command_prints_what_is_shown(command, shown):
    """In the same order. The last digit may differ from one solver or machine to another."""
    remaining = iter(rows(printed(command)))
    for row in rows(shown):
        expected = [word if isinstance(word, str) else pytest.approx(word, rel=0.004) for word in row]
        assert expected in remaining, printed(command)


def test_the_readme_shows_a_check_and_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert "$ crackgrid run examples/floor.toml\nChecks:" in readme
    index = readme.partition("## Manual")[2]
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in index] == []


def test_the_menu_of_the_site_lists_every_page():
    menu = (ROOT / "mkdocs.yml").read_text(encoding="utf-8").partition("\nnav:\n")[2]
    pages = [page.relative_to(ROOT / "docs").as_posix() for page in PAGES[1:]]
    assert sorted(re.findall(r"\S+\.md$", menu, re.M)) == sorted(["index.md", *pages])


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8"))
    for name, anchor in links:
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_the_wheel_gives_its_examples_away_from_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    (wheel,) = tmp_path.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    script = "import frames.cli; print(frames.cli.__file__); frames.cli.main()"
    command = [sys.executable, "-c", script, "example", "floor", tmp_path]
    found = subprocess.run(command, cwd=tmp_path / "site", capture_output=True, text=True, check=True)
    assert str(tmp_path / "site") in found.stdout
    assert (tmp_path / "floor.toml").read_bytes() == (ROOT / "examples" / "floor.toml").read_bytes()
