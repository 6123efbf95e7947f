"""A digest of the installed code of crackgrid and its plugins, which can change under one version."""

import hashlib
from collections.abc import Iterator
from importlib.metadata import entry_points
from importlib.util import find_spec
from pathlib import Path

from stiffness.providers.hooks import GROUP

_OWN_PACKAGES = ("stiffness", "frames", "adapters")


def code_digest() -> str:
    """A text that changes with any source file of crackgrid or of a plugin, and with a plugin's version."""
    plugins = entry_points(group=GROUP)
    packages = {*_OWN_PACKAGES, *(plugin.module.partition(".")[0] for plugin in plugins)}
    # A plugin's compiled parts and data are known only by its version.
    versions = {f"{plugin.dist.name} {plugin.dist.version}" for plugin in plugins if plugin.dist}
    digest = hashlib.sha256(repr(sorted(versions)).encode())
    for package in sorted(packages):
        for name, path in _source_files(package):
            source = path.read_bytes().replace(b"\r\n", b"\n")
            digest.update(f"{package}/{name} {len(source)}".encode())
            digest.update(source)
    return digest.hexdigest()


def _source_files(package: str) -> Iterator[tuple[str, Path]]:
    """Each Python file of a top-level package or module, with its path inside it. Nothing is imported."""
    spec = find_spec(package)
    if spec is None:
        return
    if spec.submodule_search_locations is None and spec.origin and Path(spec.origin).is_file():
        yield "", Path(spec.origin)
    for folder in spec.submodule_search_locations or ():
        # An editor's lock file can be a link that leads nowhere.
        paths = (path for path in Path(folder).rglob("*.py") if path.is_file())
        yield from sorted((path.relative_to(folder).as_posix(), path) for path in paths)
