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
_REFERENCE_MODULUS_PA = 30e9
_STORED_FLOAT = np.dtype("<f8")


def cache_folder() -> Path:
    """The folder that the variable CRACKGRID_CACHE names, or else the platform's cache folder."""
    chosen = os.environ.get("CRACKGRID_CACHE")
    return Path(os.path.expanduser(chosen)) if chosen else platformdirs.user_cache_path("crackgrid", False)


def cached_flexibility(
    method: str, version: object, solve: Solve, section: Section, crack: Crack
) -> Flexibility:
    """The result of `solve(section, crack)`, read from disk if it has been solved before.

    The method must scale with the concrete's modulus and ignore the steel, since neither is in the key.
    """
    key = _key(method, version, section, crack)
    path = cache_folder() / f"{method}-{hashlib.sha256(key).hexdigest()[:40]}.bin"
    size = 2 * len(crossed_bars(section, crack))
    values = _read(path, key, 1 + size + size**2)
    if values is None:
        name = f"section {section.name}" if section.name else "a section"
        working_on(f"{method} model of {name}, cracked {quoted(crack.height, '.4g', section=1)} deep")
        # Always at one modulus, so that the result does not depend on which concrete came first.
        concrete = Concrete(E=_REFERENCE_MODULUS_PA, fct=3e6, nu=float(section.concrete.nu))
        solved = solve(replace(as_beam(section), concrete=concrete), crack)
        values = np.concatenate([[solved.TT], solved.TQ, solved.QQ.ravel()])
        _write(path, key, values)
    values = values * (_REFERENCE_MODULUS_PA / section.concrete.modulus)
    return Flexibility(
        TT=float(values[0]), TQ=values[1 : 1 + size], QQ=values[1 + size :].reshape(size, size)
    )


def _key(method: str, version: object, section: Section, crack: Crack) -> bytes:
    """Everything that a solve depends on, as text. A change in this text makes every saved file useless."""
    shape, nu = section.shape, float(section.concrete.nu)
    bars = [tuple(map(float, astuple(bar))) for bar in section.bars]
    crack_values = (crack.face, float(crack.height), float(crack.spacing))
    return repr((_FORMAT, method, version, shape.outline, shape.holes, bars, nu, crack_values)).encode()


def _read(path: Path, key: bytes, count: int) -> Array | None:
    """The `count` numbers in a file, or None if it is missing or fails its checksum."""
    length = count * _STORED_FLOAT.itemsize
    try:
        with path.open("rb") as file:
            digest, payload = file.read(32), file.read(length)
    except OSError:
        return None
    if len(payload) != length or digest != hashlib.sha256(key + payload).digest():
        return None
    return np.frombuffer(payload, _STORED_FLOAT).astype(np.float64)


def _write(path: Path, key: bytes, values: Array) -> None:
    """Save numbers after their checksum. The file appears whole or not at all, so processes can share it."""
    payload = values.astype(_STORED_FLOAT).tobytes()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, draft = tempfile.mkstemp(dir=path.parent, suffix=".part")
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(hashlib.sha256(key + payload).digest() + payload)
            os.replace(draft, path)
        finally:
            Path(draft).unlink(missing_ok=True)
