import logging
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from stiffness import Crack, Shape
from stiffness.torsion.block_cache import cache_folder, cached_flexibility
from stiffness.torsion.stepped import SteppedTorsion
from validation.sections import BEAM

CRACK = Crack("bottom", 0.45, 0.2)


@pytest.fixture
def folder(tmp_path, monkeypatch, caplog):
    caplog.set_level(logging.INFO, "crackgrid")
    monkeypatch.setenv("CRACKGRID_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def numbers(block):
    return np.concatenate([[block.TT], block.TQ, block.QQ.ravel()])


def fetch(section=BEAM, crack=CRACK, version=1):
    return numbers(cached_flexibility("stepped", version, SteppedTorsion().flexibility, section, crack))


def test_one_solve_serves_every_modulus_and_is_reported_once(folder, caplog):
    for section in (replace(BEAM, name="edge"), BEAM, BEAM.with_creep(2)):
        direct = numbers(SteppedTorsion().flexibility(section, CRACK))
        assert fetch(section) == pytest.approx(direct, rel=1e-12, abs=1e-24)
    assert len(caplog.messages) == len(list(folder.iterdir())) == 1
    assert "edge" in caplog.messages[0]


def test_every_input_is_in_the_key(folder):
    fetch()
    fetch(version=2)
    for change in ({"face": "top"}, {"height": 0.4501}, {"spacing": 0.2001}):
        fetch(crack=replace(CRACK, **change))
    fetch(replace(BEAM, shape=Shape.rectangle(0.31, 0.6)))
    fetch(replace(BEAM, concrete=replace(BEAM.concrete, nu=0.1)))
    fetch(replace(BEAM, bars=BEAM.bars[::-1]))
    assert len(list(folder.iterdir())) == 8


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-8], lambda data: data[:50] + b"????" + data[54:]]
)
def test_a_damaged_file_is_solved_again_and_mended(folder, damage):
    first = fetch()
    (path,) = folder.iterdir()
    sound = path.read_bytes()
    path.write_bytes(damage(sound))
    assert (fetch() == first).all()
    assert path.read_bytes() == sound


def test_a_cache_that_cannot_be_written_changes_nothing(folder):
    folder.write_text("a file is in the way")
    blocked = fetch()
    folder.unlink()
    assert (fetch() == blocked).all()


def test_writers_can_share_the_folder(folder):
    with ThreadPoolExecutor(4) as pool:
        found = np.array(list(pool.map(lambda _: fetch(), range(16))))
    assert (found == fetch()).all()
    assert len(list(folder.iterdir())) == 1


def test_the_default_folder_is_the_platforms(monkeypatch):
    monkeypatch.setenv("CRACKGRID_CACHE", "")
    assert cache_folder().is_absolute()
    assert "crackgrid" in cache_folder().parts
