"""Solved blocks kept on disk. Whatever goes wrong with the cache, the block is solved again."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import astuple, replace
from pathlib import Path

import numpy as np
import platformdirs

from stiffness.inputs.arrays import Array
from stiffness.inputs.message_units import quoted
from stiffness.inputs.progress import working_on
from stiffness.sections.cracks import Crack
from stiffness.sections.materials import Concrete
from stiffness.sections.section import Section
from stiffness.torsion.crack_flexibility import Flexibility, crossed_bars
from stiffness.torsion.outlines import as_beam

Solve = Callable[[Section, Crack], Flexibility]

_FORMAT = 1
_MODULUS = 30e9
_NUMBER = np.dtype("<f8")


def cache_folder() -> Path:
    """CRACKGRID_CACHE, or the platform's cache folder."""
    chosen = os.environ.get("CRACKGRID_CACHE")
    return Path(os.path.expanduser(chosen)) if chosen else platformdirs.user_cache_path("crackgrid", False)


def cached_flexibility(
    method: str, version: object, solve: Solve, section: Section, crack: Crack
) -> Flexibility:
    """`solve(section, crack)`, for a method that scales with the concrete's modulus and ignores the steel."""
    shape, nu = section.shape, float(section.concrete.nu)
    bars = [tuple(map(float, astuple(bar))) for bar in section.bars]
    place = (crack.face, float(crack.height), float(crack.spacing))
    key = repr((_FORMAT, method, version, shape.outline, shape.holes, bars, nu, place)).encode()
    path = cache_folder() / f"{method}-{hashlib.sha256(key).hexdigest()[:40]}.bin"
    size = 2 * len(crossed_bars(section, crack))
    values = _read(path, key, 1 + size + size**2)
    if values is None:
        name = f"section {section.name}" if section.name else "a section"
        working_on(f"{method} model of {name}, cracked {quoted(crack.height, '.4g', section=1)} deep")
        # Always at one modulus, so that the result does not depend on which concrete came first.
        found = solve(replace(as_beam(section), concrete=Concrete(E=_MODULUS, fct=3e6, nu=nu)), crack)
        values = np.concatenate([[found.TT], found.TQ, found.QQ.ravel()])
        _write(path, key, values)
    values = values * (_MODULUS / section.concrete.modulus)
    return Flexibility(float(values[0]), values[1 : 1 + size], values[1 + size :].reshape(size, size))


def _read(path: Path, key: bytes, count: int) -> Array | None:
    length = count * _NUMBER.itemsize
    try:
        with path.open("rb") as file:
            digest, payload = file.read(32), file.read(length)
    except OSError:
        return None
    if len(payload) != length or digest != hashlib.sha256(key + payload).digest():
        return None
    return np.frombuffer(payload, _NUMBER).astype(np.float64)


def _write(path: Path, key: bytes, values: Array) -> None:
    """The file appears whole or not at all, so processes can share the folder."""
    payload = values.astype(_NUMBER).tobytes()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, draft = tempfile.mkstemp(dir=path.parent, suffix=".part")
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(hashlib.sha256(key + payload).digest() + payload)
            os.replace(draft, path)
        finally:
            Path(draft).unlink(missing_ok=True)
