"""Output folders, in which only crackgrid's own files are ever replaced.

A hidden list in the folder holds the digest of each file written there, so a new kind of file needs no
signature: add its name to the `Output` of its command.
"""

import errno
import hashlib
import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from frames.report.files import Content, drafted, write_files
from frames.report.first_release_files import written_by_first_release
from stiffness.inputs.errors import InputError, InputErrors

MANIFEST = ".crackgrid.json"

_Digests = dict[str, list[str]]
"""The digests that each file may have, by its name."""


@dataclass(frozen=True)
class Output:
    """The files that one command writes. Several commands can share a folder.

    Attributes:
        command: The command's name in the folder's list.
        names: The files that `check` looks for. Any other is checked only when it is written.
    """

    command: str
    names: tuple[str, ...]

    def check(self, folder: str | PathLike[str]) -> None:
        """Raise an `InputError` now if `write` would fail for want of a place. It leaves nothing behind."""
        target = Path(folder)
        require_writable(target)
        self._require_own(target, self.names)

    def write(self, folder: str | PathLike[str], contents: Mapping[str, Content]) -> list[Path]:
        """Write all of `contents`, by file name, or none, and remove what is left of the last run."""
        target = Path(folder)
        replaced = self._require_own(target, contents)
        manifest = _read_manifest(target)
        earlier = manifest.get(self.command, {})
        with drafted(target, contents) as drafts:
            # The list is replaced first and knows both versions, so an interruption disowns no file.
            digests = {name: [_digest(draft)] for name, draft in drafts.items()}
            for name, digest in replaced.items():
                digests[name] = sorted({*digests[name], digest})
            manifest[self.command] = earlier | digests
            write_files(target, {MANIFEST: json.dumps(manifest, indent=1).encode()})
            paths = [draft.replace(target / name) for name, draft in drafts.items()]
        self.remove(target, earlier.keys() - contents.keys())
        return paths

    def remove(self, folder: Path, names: Iterable[str]) -> None:
        """Delete those of `names` that are crackgrid's own."""
        listed = _read_manifest(folder).get(self.command, {})
        for name in names:
            if _own_digest(folder / name, listed):
                (folder / name).unlink()

    def _require_own(self, folder: Path, names: Iterable[str]) -> dict[str, str]:
        """The digests of those of `names` that are there already, all of which must be crackgrid's."""
        listed = _read_manifest(folder).get(self.command, {})
        digests, errors = {}, []
        for name in names:
            path = folder / name
            if digest := _own_digest(path, listed):
                digests[name] = digest
            elif os.path.lexists(path):
                why = (
                    "has changed since crackgrid wrote it"
                    if name in listed
                    else "was not written by crackgrid"
                )
                errors.append(
                    InputError(f"{why}, so it is not replaced; move it, or name another folder", str(path))
                )
        if errors:
            raise InputErrors(errors)
        return digests


RUN_OUTPUT = Output(
    "run",
    (
        "report.html",
        "result.json",
        "input.csv",
        "spans.csv",
        "checks.csv",
        "modifiers.csv",
        "stations.csv",
        "nodes.csv",
        "reactions.csv",
        "envelopes.csv",
        "reaction_envelopes.csv",
    ),
)
SECTION_OUTPUT = Output(
    "section", ("section.png", "torsion_stress.png", "moment_curvature.png", "torsional_stiffness.png")
)
STUDY_OUTPUT = Output("study", ("study.csv", "study.png"))


def require_writable(folder: Path) -> None:
    """Raise an `InputError` unless the folder, and a file in it, can be made. It leaves nothing behind."""
    missing = [path for path in (folder, *folder.parents) if not os.path.lexists(path)]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"\0")
    except OSError as error:
        in_the_way = error.errno in (errno.EEXIST, errno.ENOTDIR)
        why = "a file is in its way" if in_the_way else str(error.strerror).lower()
        raise InputError(f"cannot be the output folder: {why}; name another", str(folder)) from None
    finally:
        for path in missing:
            with suppress(OSError):
                path.rmdir()


def _own_digest(path: Path, listed: _Digests) -> str | None:
    """The file's digest, if it is just as crackgrid wrote it."""
    if path.is_symlink() or not path.is_file():
        return None
    digest = _digest(path)
    is_own = digest in listed[path.name] if path.name in listed else written_by_first_release(path)
    return digest if is_own else None


def _digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _read_manifest(folder: Path) -> dict[str, _Digests]:
    """The folder's list of digests, by command.

    A list that is missing or damaged is empty. Names of files outside the folder are dropped.
    """
    try:
        return {
            command: {name: list(digests) for name, digests in files.items() if Path(name).name == name}
            for command, files in json.loads((folder / MANIFEST).read_bytes()).items()
        }
    except (OSError, ValueError, TypeError, AttributeError):
        return {}
